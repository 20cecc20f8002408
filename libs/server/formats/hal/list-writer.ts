import { isThenable, then, type MaybePromise } from '../../../wire/index.js';
import type { Page } from '../../api/page.js';
import type { RouteExchange } from '../../exchange/exchange.js';
import type { ListResult } from '../../model/model.js';
import { itemOf } from '../../resolve/embeds.js';
import { listFrame, positionOfItems } from '../../resolve/list-view.js';
import { output } from '../../resolve/properties/output.js';
import { documentWriter } from './document-writer.js';
import { halOf } from './document.js';

function writeItems(
  start: string,
  { items }: Page<unknown>,
  { document }: ListResult,
  exchange: RouteExchange,
): MaybePromise<Buffer> {
  const write = documentWriter(document, exchange, positionOfItems(exchange));
  const bound = exchange.api.settings.limits.concurrency;
  let next = 0;

  /** Writes on until as many items wait for a promise as may. With none waiting, that is the whole page. */
  function writeBatch(): void {
    if (next === 0) output.json(start);
    for (let waiting = 0; next < items.length && waiting < bound; next++) {
      const gaps = output.gapCount;
      if (next > 0) output.byte(0x2c);
      write(itemOf(document, items[next], exchange), exchange);
      if (output.gapCount > gaps) waiting++;
    }
    if (next >= items.length) output.ascii(']}}');
  }

  async function inBatches(first: Promise<Buffer>): Promise<Buffer> {
    const batches = [await first];
    while (next < items.length) batches.push(await output.collect(writeBatch));
    return Buffer.concat(batches);
  }

  const written = output.collect(writeBatch);
  return isThenable(written) ? inBatches(written) : written;
}

export function writeList(page: Page<unknown>, result: ListResult, exchange: RouteExchange): MaybePromise<Buffer> {
  return then(listFrame(page, result, exchange), (frame) => {
    const start = `${JSON.stringify(halOf(frame, exchange.site)).slice(0, -1)},"_embedded":{"item":[`;
    return writeItems(start, page, result, exchange);
  });
}

import { then, type MaybePromise } from '../../../wire/index.js';
import type { Page } from '../../api/page.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { ListResult } from '../../model/model.js';
import { eachInOrder } from '../../policy/bounded-map.js';
import { itemOf } from '../embeds.js';
import { halOf } from '../formats/hal.js';
import { listFrame, positionOfItems } from '../list-view.js';
import { documentWriter } from './document-writer.js';

/** Text is encoded this often, while it is still young garbage and its pieces are in the processor's cache. */
const CHUNK_LENGTH = 8192;

/** Collects the text of a known number of items as UTF-8. */
class Encoder {
  private bytes: Buffer | undefined;
  private length = 0;
  private taken = 0;

  constructor(
    private text: string,
    private readonly count: number,
  ) {}

  add(item: string): void {
    this.text += this.taken++ === 0 ? item : `,${item}`;
    if (this.text.length >= CHUNK_LENGTH) this.flush();
  }

  end(text: string): Buffer {
    this.text += text;
    if (!this.bytes) return Buffer.from(this.text);
    this.flush();
    return this.bytes.subarray(0, this.length);
  }

  private flush(): void {
    const most = this.length + this.text.length * 3;
    if (!this.bytes || most > this.bytes.length) {
      // The items so far tell how much the rest will need. The cap keeps one huge item from reserving a thousand.
      const expected = Math.min(
        ((this.length + this.text.length) / this.taken) * (this.count - this.taken) * 1.1,
        Math.max(most, 2 ** 24),
      );
      const grown = Buffer.allocUnsafe(most + Math.ceil(expected));
      this.bytes?.copy(grown, 0, 0, this.length);
      this.bytes = grown;
    }
    this.length += this.bytes.write(this.text, this.length);
    this.text = '';
  }
}

export function writeList(page: Page<unknown>, result: ListResult, exchange: Exchange): MaybePromise<Buffer> {
  const { document } = result;
  const write = documentWriter(document, exchange, positionOfItems(exchange));
  return then(listFrame(page, result, exchange), (frame) => {
    const encoder = new Encoder(
      `${JSON.stringify(halOf(frame, exchange.site)).slice(0, -1)},"_embedded":{"item":[`,
      page.items.length,
    );
    const written = eachInOrder(
      page.items,
      exchange.api.settings.limits.concurrency,
      (value) => write(itemOf(document, value, exchange), exchange),
      (text) => encoder.add(text),
    );
    return then(written, () => encoder.end(']}}'));
  });
}

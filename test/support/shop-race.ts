import { setTimeout as sleep } from 'node:timers/promises';
import { DEMO_TOKENS } from '../../src/auth/tokens.service.js';
import type { ShopProcess } from './shop-process.js';
import { bearer } from './shop.js';

const staff = bearer(DEMO_TOKENS.staff);

export interface Write {
  kind: 'refund' | 'edit';
  /** The refund's reason, or the word added to the note. */
  mark: string;
  /** `unknown`: the process died before it answered. */
  outcome: 'acknowledged' | 'refused' | 'unknown';
  revision?: number;
  shop: ShopProcess;
}

/**
 * Each of 50 clients refunds `amountCents` once and adds a word to the note once, and tries again, on the other
 * process, for as long as somebody else came first.
 */
export async function race(shops: ShopProcess[], path: string, amountCents: number, onWrite?: (done: Write[]) => void) {
  const writes: Write[] = [];
  let conflicts = 0;
  const unlessKilled = (shop: ShopProcess) => (error: Error) => (shop.child.killed ? undefined : Promise.reject(error));

  async function write(client: number, kind: Write['kind']): Promise<Write> {
    const mark = `${kind}${client}`;
    for (let attempt = 0; ; attempt++) {
      const alive = shops.filter(({ child }) => !child.killed);
      const shop = alive[(client + attempt) % alive.length];
      const read = await shop.call('GET', path, staff).catch(unlessKilled(shop));
      if (!read) continue;

      const { refund, update } = read.json._links;
      const conditional = { ...staff, 'if-match': read.etag };
      // Half of the refunds come with no If-Match, and have only the shop's own WHERE to protect them.
      const sent =
        kind === 'refund'
          ? shop.call('POST', refund.href, client % 4 < 2 ? conditional : staff, { amountCents, reason: mark })
          : shop.call('PATCH', update.href, conditional, { note: `${read.json.note} ${mark}` });
      const answer = await sent.catch(unlessKilled(shop));

      if (!answer) return { kind, mark, shop, outcome: 'unknown' };
      if (answer.status === 200) return { kind, mark, shop, outcome: 'acknowledged', revision: answer.json.revision };
      if (kind === 'refund' && answer.json.errors?.[0].rule.startsWith('max'))
        return { kind, mark, shop, outcome: 'refused' };
      expect(answer.json).toMatchObject({ status: 412 });
      conflicts++;
      await sleep((client * attempt * 7) % 200);
    }
  }

  await Promise.all(
    Array.from({ length: 50 }, async (_, client) => {
      for (const kind of client % 3 ? (['refund', 'edit'] as const) : (['edit', 'refund'] as const)) {
        writes.push(await write(client, kind));
        onWrite?.(writes);
      }
    }),
  );
  return { writes, conflicts };
}

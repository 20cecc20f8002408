import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Type } from 'class-transformer';
import { IsInt } from 'class-validator';
import { Embedded } from 'nestjs-halyard';
import { serving } from '../support/serving.js';
import { start, type Platform } from '../support/start.js';

class Port {
  @IsInt() id!: number;
  @Embedded(() => [Port]) next!: unknown;
}
class Buoy {
  @IsInt() id!: number;
  @Type(() => Buoy) next!: Promise<Buoy[]> | Buoy[];
}
const KINDS = [
  ['@Embedded', Port, (json: any) => json._embedded?.next],
  ['@Type', Buoy, (json: any) => json.next],
] as const;

/** Each read of `next` is a query that makes new objects. */
function lazily(nextOf: (id: number) => number[], onQuery: () => unknown = () => undefined) {
  const tally = { queries: 0 };
  const load = (id: number): object => ({
    id,
    get next() {
      tally.queries++;
      return Promise.resolve(onQuery()).then(() => nextOf(id).map(load));
    },
  });
  return { tally, find: () => load(0) };
}
const allBut = (size: number) => (id: number) => [...Array(size).keys()].filter((other) => other !== id);

describe.each<Platform>(['express', 'fastify', 'express with an idle interceptor'])('graphs on %s', (platform) => {
  const serve = (dto: any, find: () => unknown, resultObjects?: number) =>
    start(platform, {
      controllers: [serving(dto, 'nodes', find)],
      hal: { checkResponses: false, limits: { resultObjects }, formats: ['json-api', 'json-ld', 'hal-forms'] },
    });

  describe.each(KINDS)('under %s', (_name, dto, nextIn) => {
    it('know a lazily loaded record inside itself', async () => {
      const { find, tally } = lazily((id) => [1 - id]);
      const [other] = nextIn((await (await serve(dto, find)).get('/nodes/0')).json);
      expect([other.id, nextIn(other).filter(Boolean), tally.queries]).toEqual([1, [], 2]);
    });

    it('send a copy of an outer record that was loaded eagerly', async () => {
      const api = await serve(dto, () => ({ id: 0, next: [{ id: 1, next: [{ id: 0, next: [] }] }] }));
      expect(nextIn(nextIn((await api.get('/nodes/0')).json)[0])[0].id).toBe(0);
    });

    it('end at limits.resultObjects, and no sooner', async () => {
      const star = (size: number) => () => ({ id: 0, next: Promise.resolve(allBut(size)(0).map((id) => ({ id }))) });
      expect((await (await serve(dto, star(50), 50)).get('/nodes/0')).status).toBe(200);
      const api = await serve(dto, star(51), 50);
      expect((await api.get('/nodes/0')).status).toBe(500);
      expect(api.logs.error[0]).toContain(
        `${dto.name}.next: the response holds more than 50 objects (limits.resultObjects)`,
      );
    });

    it('end a walk through records that all know each other', async () => {
      const all = [...Array(20).keys()].map((id) => ({ id, next: [] as object[] }));
      for (const one of all) one.next = all.filter((other) => other !== one);
      expect((await (await serve(dto, () => all[0], 5000)).get('/nodes/0')).status).toBe(500);
    });

    it('end a lazy walk that never comes back', async () => {
      const { find, tally } = lazily((id) => [2 * id + 1, 2 * id + 2]);
      expect((await (await serve(dto, find, 5000)).get('/nodes/0')).status).toBe(500);
      await sleep(50);
      expect(tally.queries).toBeLessThanOrEqual(5000);
    });

    it('load no further once the client has left', async () => {
      const { find, tally } = lazily(
        (id) => [id + 1],
        () => (tally.queries < 5 ? undefined : (client.destroy(), closed)),
      );
      const api = await serve(dto, find);
      const closed = new Promise((resolve) =>
        api.app.getHttpServer().once('connection', (socket: any) => socket.on('close', resolve)),
      );
      const client = request(`${api.origin}/nodes/0`, { agent: false })
        .on('error', () => undefined)
        .end();
      await closed;
      await sleep(50);
      expect([tally.queries, api.logs.error]).toEqual([5, []]);
    });

    it.each([
      ['at hand', 800, (next: object[]) => next],
      ['lazy', 800, (next: object[]) => Promise.resolve(next)],
    ])('send a deep tree that is %s', async (_how, depth, hold) => {
      let top: object = { id: depth };
      for (let id = depth - 1; id >= 0; id--) top = { id, next: hold([top]) };
      const api = await serve(dto, () => top);
      for (const accept of [
        'application/hal+json',
        'application/vnd.api+json',
        'application/ld+json',
        'application/prs.hal-forms+json',
      ]) {
        const { status, text } = await api.get('/nodes/0', { accept });
        expect([accept, status, api.logs.error, new RegExp(`"id":"?${depth}`).test(text)]).toEqual([
          accept,
          200,
          [],
          true,
        ]);
      }
    });
  });

  it('load an embedded relation once for each record, however many paths lead to it', async () => {
    const { find, tally } = lazily(allBut(6));
    expect((await (await serve(Port, find)).get('/nodes/0')).status).toBe(200);
    expect(tally.queries).toBe(6);
  });
});

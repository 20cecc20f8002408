import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Injectable, Post, UseGuards } from '@nestjs/common';
import { IsArray, IsInt } from 'class-validator';
import { Action, Embedded, Hal, Related, Self } from 'nestjs-halyard';
import { start, surroundings, type Platform } from '../support/start.js';

class Box {
  @IsInt() id!: number;
  @IsArray() @Related('neighbours', () => Box) neighbourIds?: number[];
  @Embedded(() => [Box]) boxes?: Box[];
}

const count = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));

async function store(platform: Platform, page: Box[], onAsk = (_asked: number): unknown => undefined) {
  const tally = { asked: 0, waiting: 0, most: 0 };
  async function slowly() {
    tally.most = Math.max(tally.most, ++tally.waiting);
    await onAsk(++tally.asked);
    await new Promise(setImmediate);
    tally.waiting--;
    return true;
  }
  @Injectable()
  class Porter {
    canActivate = slowly;
  }
  @Hal(Box)
  @Controller('boxes')
  class Boxes {
    @Get() findAll() {
      return page;
    }
    @Get(':id') @UseGuards(Porter) @Self({ allow: slowly }) findOne() {}
    @Post(':id/open') @Action({ when: slowly }) open() {}
    @Post(':id/seal') @Action({ allow: slowly }) seal() {}
  }
  const hal = { linkGuards: [Porter], limits: { concurrency: 4 }, checkResponses: false };
  return { ...(await start(platform, { controllers: [Boxes], hal })), tally };
}

describe.each(surroundings)('asynchronous policies on %s', (platform) => {
  it.each<[string, Box[], number]>([
    [
      'the embedded items of a page',
      count(10, (id) => ({ id, boxes: count(10, (inner) => ({ id: 10 + 10 * id + inner })) })),
      110,
    ],
    [
      'what one item embeds, deep down',
      [{ id: 0, boxes: [{ id: 1, boxes: count(50, (id) => ({ id: id + 2 })) }] }],
      52,
    ],
    ['the links to many keys', [{ id: 0, neighbourIds: count(50, (id) => id + 1) }], 1],
  ])('keep to limits.concurrency for %s', async (_name, page, boxes) => {
    const { call, tally } = await store(platform, page);
    const { text } = await call('GET', '/boxes');
    expect([tally.most, text.match(/"seal"/g)!.length]).toEqual([4, boxes]);
  });

  it('are asked no further once the client has left', async () => {
    const api = await store(
      platform,
      count(200, (id) => ({ id })),
      async (asked) => {
        if (asked === 10) client.destroy();
        if (asked >= 10) await closed;
      },
    );
    const closed = new Promise((resolve) =>
      api.app.getHttpServer().once('connection', (socket: any) => socket.on('close', resolve)),
    );
    const client = request(`${api.origin}/boxes`, { agent: false })
      .on('error', () => undefined)
      .end();
    await closed;
    while (api.tally.waiting > 0) await sleep(20);
    // Those under way finish their own questions: a guard, self's allow, and the action's.
    expect(api.tally.asked).toBeLessThan(10 + 4 * 3);
    expect(api.logs.error).toEqual([]);
  });
});

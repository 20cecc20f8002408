import { Controller, Get, Post, type NestInterceptor } from '@nestjs/common';
import { Expose } from 'class-transformer';
import { IsInt, IsString } from 'class-validator';
import { Embedded, Hal, Revision } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { defer } from 'rxjs';
import { finalize, map } from 'rxjs/operators';
import { serving } from '../support/serving.js';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';

class Stop {
  @IsInt() id!: number;
}
class Voyage {
  @IsInt() id!: number;
  @IsString() code!: string;
  @Embedded(() => [Stop]) stops?: Stop[];
  @Embedded(() => Stop) home?: Stop | null;
}
const stops = (...ids: number[]) => ids.map((id) => ({ id }));
const HAL = { accept: 'application/hal+json' };

async function voyages(platform: Platform, setup: Setup = {}, dto: any = Voyage) {
  const row: any = { id: 1, code: '1234', stops: stops(1, 2), home: null };
  const scene = { row, written: (): unknown => ({ ...row }) };
  @Hal(dto)
  @Controller('voyages')
  class Voyages {
    @Get() findAll() {
      return [{ ...row }];
    }
    @Get(':id') findOne() {
      return { ...row };
    }
    @Post(':id/sail') sail() {
      return scene.written();
    }
  }
  const secret = serving(Stop, 'stops', undefined, { allow: ({ resource }) => resource.id < 90 });
  const api = await start(platform, { controllers: [Voyages, secret], ...setup });
  const read = async () => (await api.get('/voyages/1', HAL)).headers.etag;
  const write = (tag: string) => api.call('POST', '/voyages/1/sail', undefined, { 'if-match': tag });
  return Object.assign(scene, { api, read, write, statusFor: async (tag: string) => (await write(tag)).status });
}

describe.each(surroundings)('tags and embedded keys on %s', (platform) => {
  it.each([
    ['one is added', { stops: stops(1, 2, 3) }, 412],
    ['all are removed', { stops: [] }, 412],
    ['their order changes', { stops: stops(2, 1) }, 412],
    ['a relation that was null is set', { home: { id: 1 } }, 412],
    ['one is added that the caller may not see', { stops: stops(1, 2, 99) }, 200],
    ['self no longer loads them', { stops: undefined }, 200],
  ])('when %s', async (_name, change, status) => {
    const { row, read, statusFor } = await voyages(platform);
    const tag = await read();
    expect(await statusFor(tag)).toBe(200);
    Object.assign(row, change);
    expect(await statusFor(tag)).toBe(status);
  });

  it.each([
    ['without its relations', { stops: undefined }],
    ['with keys for records', { stops: [1, 2] }],
    ['in another order', { stops: stops(2, 1) }],
  ])('the tag of a write that gives the resource %s passes', async (_name, given) => {
    const scene = await voyages(platform);
    scene.written = () => ({ ...scene.row, ...given });
    expect(await scene.statusFor((await scene.write('*')).headers.etag)).toBe(200);
  });
});

describe.each(platforms)('tags on %s', (platform) => {
  const behind = (alter: (voyage: any) => unknown, ...others: NestInterceptor[]): Setup => ({
    prepare: (app) =>
      app.useGlobalInterceptors(...others, { intercept: (_context, next) => next.handle().pipe(map(alter)) }),
  });
  const masked = (voyage: any) => ({ ...voyage, code: `**${voyage.code.slice(2)}` });

  it.each([
    ['masks a copy', masked],
    ['masks in place', (voyage: any) => Object.assign(voyage, masked(voyage))],
    ['drops an embedded item', (voyage: any) => Object.assign(voyage, { stops: voyage.stops.slice(1) })],
  ])('pass while fresh behind an interceptor that %s', async (_name, alter) => {
    const { row, read, write, statusFor } = await voyages(platform, behind(alter));
    const tag = await read();
    expect(await statusFor((await write(tag)).headers.etag)).toBe(200);
    row.code = '1299';
    expect(await statusFor(tag)).toBe(412);
  });

  it('give away nothing that an interceptor masks', async () => {
    const { row, read } = await voyages(platform, behind(masked));
    const tag = await read();
    row.code = '9934';
    expect(await read()).toBe(tag);
  });

  it('enter no interceptor inside itself, and none twice unless one has altered the resource', async () => {
    for (const [alter, entries] of [
      [masked, 2],
      [(voyage: any) => voyage, 1],
    ] as const) {
      const depths: number[] = [];
      let depth = 0;
      const lock: NestInterceptor = {
        intercept: (_context, next) => defer(() => (depths.push(++depth), next.handle())).pipe(finalize(() => depth--)),
      };
      const { read, statusFor } = await voyages(platform, behind(alter, lock));
      const tag = await read();
      depths.length = 0;
      expect([await statusFor(tag), depths]).toEqual([200, Array(entries).fill(1)]);
    }
  });

  it('take a date as the revision from a JSON copy too', async () => {
    class Dated extends Voyage {
      @Expose() @Revision() changedAt!: Date;
    }
    const { row, read, statusFor } = await voyages(
      platform,
      behind((voyage) => JSON.parse(JSON.stringify(voyage))),
      Dated,
    );
    row.changedAt = new Date(0);
    const tag = await read();
    expect(await statusFor(tag)).toBe(200);
    row.changedAt = new Date(1);
    expect(await statusFor(tag)).toBe(412);
  });

  class Listed extends Voyage {
    @IsInt() @Revision({ inLinks: true }) revision!: number;
  }

  it.each(['-gzip', '-br', '--zstd', ';gzip'])(
    "are still ours with %s for a plain client of 'untouched'",
    async (suffix) => {
      const { row, read, statusFor } = await voyages(platform, { hal: { plainJson: 'untouched' } });
      const tag = (await read()).replace(/"$/, `${suffix}"`);
      expect(await statusFor(tag)).toBe(201);
      row.code = 'other';
      expect(await statusFor(tag)).toBe(412);
    },
  );

  it('stand in the self link of a listed item and of the item itself, for plain clients too', async () => {
    const { api, row, statusFor } = await voyages(platform, { hal: { plainJson: 'untouched' } }, Listed);
    row.revision = 1;
    const { etag } = (await api.get('/voyages', HAL)).json._embedded.item[0]._links.self;
    expect([(await api.get('/voyages/1', HAL)).json._links.self.etag, await statusFor(etag)]).toEqual([etag, 201]);
    row.revision = 2;
    expect(await statusFor(etag)).toBe(412);
  });

  it('that a proxy has weakened are refused with the way out, and our client sends them strong', async () => {
    const { api, row, read, write } = await voyages(platform);
    expect((await write(`W/${await read()}`)).json).toMatchObject({
      status: 412,
      detail: expect.stringContaining('without the W/'),
    });

    const weakening = async (url: string, init: RequestInit) => {
      const response = await fetch(url, init);
      const headers = new Headers(response.headers);
      headers.set('etag', `W/${headers.get('etag')}`);
      return new Response(response.body, { status: response.status, headers });
    };
    const voyage = await createClient(api.origin, { fetch: weakening }).get('/voyages/1');
    await voyage.submit('sail');
    row.code = 'other';
    await expect(voyage.submit('sail')).rejects.toMatchObject({ status: 412 });
  });

  it('stop start-up on a wrong option', async () => {
    class Wrong extends Voyage {
      @IsInt() @Revision({ inLink: true } as any) revision!: number;
    }
    await expect(voyages(platform, {}, Wrong)).rejects.toThrow('Wrong.revision @Revision: there is no option "inLink"');
  });
});

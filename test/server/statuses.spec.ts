import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Hal, Returns, Self } from 'nestjs-halyard';
import { EMPTY } from 'rxjs';
import { start, surroundings } from '../support/start.js';

class Stamp {
  @IsInt() id!: number;
}

const RESULTS: Record<string, unknown> = { stamp: { id: 1 }, null: null, note: { note: 'SECRET' }, empty: EMPTY };

function answer(response: any, { status, result }: any) {
  if (status) response.status(Number(status)).header('location', '/elsewhere');
  return RESULTS[result];
}

@Hal(Stamp)
@Controller('stamps')
class Stamps {
  @Get() findAll(@Res({ passthrough: true }) response: any, @Query() query: object) {
    return answer(response, query);
  }
  @Get('retired') @Returns(Stamp) @HttpCode(410) retired() {}
  @Get('copy') @Returns(Stamp) @HttpCode(203) copy() {}
  @Get('moved') @Returns(Stamp) moved(@Res({ passthrough: true }) response: any) {
    response.status(302).redirect('/elsewhere');
  }
  @Get(':id') @Self({ allow: () => true }) findOne(@Res({ passthrough: true }) response: any, @Query() query: object) {
    return answer(response, query);
  }
  @Post('order') @HttpCode(202) order(@Res({ passthrough: true }) response: any, @Query() query: object) {
    return answer(response, query);
  }
  @Post('press') press() {
    return EMPTY;
  }
}

describe.each(surroundings)("a handler's own status on %s", (platform) => {
  it('is kept, with the resource where there is one and else with no body', async () => {
    const { call, logs } = await start(platform, { controllers: [Stamps] });
    const expected = {
      '/1?status=203&result=stamp': [203, 1],
      '/1?status=410&result=stamp': [410, 1],
      '/1?status=302': [302, ''],
      '/1?status=410&result=null': [410, ''],
      '/1?status=202': [202, ''],
      '/1?status=410&result=note': [410, ''],
      '?status=302': [302, ''],
      '?status=403&result=note': [403, ''],
      '/retired': [410, ''],
    };
    for (const [url, outcome] of Object.entries(expected)) {
      const { status, json, text } = await call('GET', `/stamps${url}`);
      expect([url, status, json?.id ?? text]).toEqual([url, ...outcome]);
    }
    for (const url of ['/stamps/1?status=302', '/stamps/moved'])
      expect(await call('GET', url)).toMatchObject({ status: 302, headers: { location: '/elsewhere' } });
    expect((await call('POST', '/stamps/order?status=201&result=stamp')).status).toBe(201);
    expect(logs.error).toEqual([]);
  });

  it('is not needed for a 404, and an empty Observable is nothing', async () => {
    const { call } = await start(platform, { controllers: [Stamps] });
    for (const url of ['/stamps/1', '/stamps/copy', '/stamps/1?result=empty'])
      expect((await call('GET', url)).status).toBe(404);
    expect((await call('POST', '/stamps/press')).status).toBe(204);
  });
});

it("answers 404 for Express's missing file, and keeps its path to itself", async () => {
  @Hal()
  @Controller('files')
  class Files {
    @Get(':name') async send(@Param('name') name: string, @Res() response: any) {
      await promisify(response.sendFile).call(response, name, { root: tmpdir() });
    }
  }
  const { json } = await (await start('express', { controllers: [Files] })).get('/files/no-such-stamp.png');
  expect(json).toEqual({ type: 'about:blank', title: 'Not Found', status: 404 });
});

import {
  BadRequestException,
  Body,
  Catch,
  ConflictException,
  Controller,
  Get,
  Module,
  Param,
  ParseArrayPipe,
  ParseIntPipe,
  Post,
  Query,
  ServiceUnavailableException,
  StandardSchemaValidationPipe,
  UnauthorizedException,
  ValidationPipe,
  type ArgumentsHost,
  type MiddlewareConsumer,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { Expose, Type } from 'class-transformer';
import { IsInt, Min, ValidateNested } from 'class-validator';
import { Action, Hal, Returns, toProblem } from 'nestjs-halyard';
import { z } from 'zod';
import { refusal } from '../support/callers.js';
import { accepts, resolve } from '../support/schemas.js';
import { platforms, start, type Api, type Setup } from '../support/start.js';

class Cart {
  @IsInt() id!: number;
}

class Line {
  @Expose({ name: 'unit_count' }) @IsInt() @Min(1) unitCount!: number;
}

class StatedLine extends Line {}

class Lines {
  @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

const THROWN: Record<string, unknown> = {
  conflict: new ConflictException('Sold out'),
  coded: new ConflictException({ code: 'SOLD_OUT', left: 0 }),
  unavailable: new ServiceUnavailableException('db-3 is down'),
  bug: new TypeError('secret'),
  text: 'secret',
};

const schema = z.strictObject({ lines: z.array(z.object({ unit_count: z.number().min(1) })) });

@Hal(Cart)
@Controller('carts')
class Carts {
  @Post() fill(@Body() _body: Lines) {}
  @Post('keyed') keyed(@Body('line') _line: Line) {}
  @Post('stated') @Action({ body: [StatedLine] }) stated(@Body() _lines: Line[]) {}
  @Post('first') first(@Body(new ParseArrayPipe({ items: Line })) _lines: Line[]) {}
  @Post('all') all(@Body(new ParseArrayPipe({ items: Line, stopAtFirstError: false })) _lines: Line[]) {}
  @Post('zod') zod(@Body({ schema }) _body: unknown) {}
  @Post('counted') counted(@Query('count', ParseIntPipe) _count: number) {}
  @Post('throw/:what') @Returns('raw') throw(@Param('what') what: string) {
    throw THROWN[what];
  }
  @Get(':id') one(@Param('id', ParseIntPipe) id: number) {
    return { id };
  }
}

@Controller('plain')
class Plain {
  @Post() fill(@Body() _body: Lines) {}
}

const [GOOD, BAD] = [{ unit_count: 1 }, { unit_count: 0 }];
const TOO_FEW = {
  pointer: '#/lines/1/unit_count',
  rule: 'min',
  args: [1],
  detail: 'unit_count must not be less than 1',
};

describe.each(platforms)('problems on %s', (platform) => {
  const shop = (setup: Setup = {}) => start(platform, { controllers: [Carts, Plain], ...setup });

  describe.each([
    ['no pipe', []],
    ["the application's pipes", [new ValidationPipe({ transform: true }), new StandardSchemaValidationPipe()]],
  ])('with %s', (_, pipes) => {
    let api: Api;
    beforeAll(async () => void (api = await shop({ prepare: (app) => app.useGlobalPipes(...pipes) })));

    it('points at the fault by wire names, passes its own schema, and leads to a page', async () => {
      const { type, json, headers } = await api.call('POST', '/carts', { lines: [GOOD, BAD] });

      expect(type).toBe('application/problem+json');
      expect(json).toEqual({
        type: '/problems/invalid-body',
        title: 'Invalid request body',
        status: 400,
        errors: [TOO_FEW],
      });
      expect(accepts(await resolve(api, /^<(.*?)>; rel="describedby"/.exec(headers.link)![1]), json)).toBe(true);
      expect(await api.get(json.type)).toMatchObject({ status: 200, type: 'text/html' });
    });

    it.each([
      ['', [], '400 #'],
      ['/keyed', { line: BAD }, '400 #/line/unit_count'],
      ['/stated', [BAD, GOOD, BAD], '400 #/0/unit_count #/2/unit_count'],
      ['/first', [GOOD, BAD, BAD], '400 #/1/unit_count'],
      ['/first', {}, '400 #'],
      ['/all', [BAD, GOOD, BAD], '400 #/0/unit_count #/2/unit_count'],
      ['/zod', { lines: [BAD], 'a/b': 1 }, '400 #/lines/0/unit_count #/a~1b'],
      ['/counted?count=x', undefined, '400 count'],
    ])('points into /carts%s', async (path, body, expected) => {
      expect(refusal(await api.call('POST', `/carts${path}`, body))).toBe(expected);
    });
  });

  it.each<[string, ValidationPipeOptions, object]>([
    ['errorHttpStatusCode', { errorHttpStatusCode: 422 }, { status: 422, errors: [TOO_FEW] }],
    ['disableErrorMessages', { disableErrorMessages: true }, { status: 400, errors: undefined, detail: undefined }],
    [
      'an exceptionFactory with words of its own',
      { exceptionFactory: () => new BadRequestException('Check your cart') },
      { detail: 'Check your cart', errors: [{ pointer: TOO_FEW.pointer, rule: 'min', detail: 'is not valid' }] },
    ],
    [
      'an exceptionFactory with members of its own',
      {
        exceptionFactory: (errors) =>
          new ConflictException({ code: 'E1', errors: errors.map(({ property }) => property) }),
      },
      { status: 409, code: 'E1', errors: ['lines'] },
    ],
  ])('honours %s', async (_, options, expected) => {
    const api = await shop({ prepare: (app) => app.useGlobalPipes(new ValidationPipe(options)) });
    const { json } = await api.call('POST', '/carts', { lines: [GOOD, BAD] });
    expect({ errors: undefined, detail: undefined, ...json }).toMatchObject(expected);
  });

  it("keeps a 4xx's own members, and shows nothing of a 5xx's cause", async () => {
    const api = await shop();
    const thrown = async (what: string) => (await api.call('POST', `/carts/throw/${what}`)).json;

    expect(await thrown('conflict')).toEqual({
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'Sold out',
    });
    expect(await thrown('coded')).toEqual({
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      code: 'SOLD_OUT',
      left: 0,
    });
    expect(await thrown('unavailable')).toEqual({ type: 'about:blank', title: 'Service Unavailable', status: 503 });
    for (const what of ['bug', 'text'])
      expect(await thrown(what)).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
    expect(api.logs.error).toEqual([expect.stringContaining('db-3'), 'secret', 'secret']);
  });

  it("covers the parser's, the router's and middleware's errors, on @Hal paths alone", async () => {
    @Module({})
    class Gate {
      configure(consumer: MiddlewareConsumer) {
        const refuse = () => Promise.reject(new UnauthorizedException('No pass'));
        consumer.apply(refuse).forRoutes('carts/7');
      }
    }
    const api = await shop({ imports: [Gate] });
    const problem = (status: number) => ({
      status,
      type: 'application/problem+json',
      json: { status, detail: expect.any(String) },
      headers: { link: expect.stringContaining('rel="describedby"') },
    });

    expect(await api.call('POST', '/carts', '{"lines":')).toMatchObject(problem(400));
    expect(await api.get('/carts/x')).toMatchObject(problem(400));
    // Fastify's router answers by itself, before any hook.
    expect(await api.get('/carts/%E0%A4%A')).toMatchObject(platform === 'express' ? problem(400) : { status: 400 });
    expect(await api.get('/carts/7')).toMatchObject(problem(401));
    expect(await api.call('POST', '/plain', '{"lines":')).toMatchObject({ status: 400, type: 'application/json' });
    expect(await api.get('/nowhere')).toMatchObject({ status: 404, type: 'application/json' });
  });

  it("lets the application's filter win, and gives it pointers through toProblem", async () => {
    @Catch()
    class Own {
      catch(exception: unknown, host: ArgumentsHost) {
        const problem = toProblem(exception);
        host
          .switchToHttp()
          .getResponse()
          .status(problem.status)
          .send({ ...problem, traceId: 't' });
      }
    }
    const api = await shop({ prepare: (app) => app.useGlobalFilters(new Own()).useGlobalPipes(new ValidationPipe()) });

    expect((await api.call('POST', '/carts', { lines: [GOOD, BAD] })).json).toMatchObject({
      traceId: 't',
      errors: [TOO_FEW],
    });
    expect((await api.call('POST', '/carts', '{')).json).toMatchObject({ traceId: 't', status: 400 });
    expect((await api.call('PUT', '/carts')).json).toMatchObject({ traceId: 't', status: 405 });
  });
});

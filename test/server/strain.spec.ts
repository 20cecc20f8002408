import { EventEmitter, once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { Body, Controller, Get, Param, Post, Put, Query, UseInterceptors, type NestInterceptor } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { Action, Hal, Page, Returns } from 'nestjs-halyard';
import { finalize } from 'rxjs';
import { FORM, typed } from '../support/callers.js';
import { multipart } from '../support/multipart.js';
import { platforms, start, type Api } from '../support/start.js';

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const holds = <T>(values: fc.Arbitrary<T>, check: (value: T) => Promise<void>) =>
  fc.assert(fc.asyncProperty(values, check), { seed: 31, numRuns: 60 * SCALE });
const TIMEOUT = 30_000 * SCALE;

/** Text made of the pieces that parsers trip over. */
const textOf = (pieces: string[], maxLength = 12) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

class Thing {
  @IsString() id!: string;
}

class Node {
  @IsOptional() @IsInt() n?: number;
  @IsOptional() @IsString({ each: true }) tags?: string[];
  @IsOptional() @ValidateNested() @Type(() => Node) child?: Node;
}

const TYPES = [FORM['content-type'], 'application/xml', 'text/plain', 'image/png'];
let nextId = '';

@Hal(Thing)
@Controller('things')
class Things {
  @Get() list(@Query() query: Record<string, unknown>) {
    return new Page([{ id: JSON.stringify(Object.entries(query).sort()) }], { page: 2, size: 1, total: 3 });
  }
  @Post() create() {
    return { id: nextId };
  }
  @Get(':id') one(@Param('id') id: string) {
    return { id };
  }
  @Post(':id/touch') touch(@Param('id') id: string) {
    return { id };
  }
  @Put(':id')
  @Action({
    contentType: TYPES,
    files: { f: { required: false } },
    narrow: () => ({ properties: { n: { maximum: 5 } } }),
  })
  save(@Body() _body: Node) {}
}

describe.each(platforms)('under strain on %s', (platform) => {
  let api: Api;
  beforeAll(async () => void (api = await start(platform, { controllers: [Things] })));

  it(
    'an href made from any id leads back to that id',
    () => {
      const ids = fc.oneof(
        fc.string({ unit: 'binary', maxLength: 8 }),
        textOf([...'./%?#&+ ;:\\"\'{}<é', '%2F', '%25', '\ud800'], 8),
      );
      return holds(ids, async (id) => {
        nextId = id;
        const { self, touch } = (await api.call('POST', '/things')).json._links;
        if (/^\.{0,2}$/.test(id) || !id.isWellFormed()) return expect([self, touch]).toEqual([undefined, undefined]);

        expect(new URL(self.href, api.origin).pathname).toBe(self.href);
        expect([(await api.get(self.href)).json.id, (await api.call('POST', touch.href)).json.id]).toEqual([id, id]);
      });
    },
    TIMEOUT,
  );

  it(
    'an If-Match list passes exactly when it holds the current tag, strong',
    async () => {
      const { etag } = (await api.get('/things/1')).headers;
      const others = textOf([...'ab,*. W/'], 5).map((opaque) => `"${opaque.replaceAll(' ', '')}"`);
      const tags = fc.array(fc.oneof(others, fc.constantFrom(etag, `W/${etag}`)), { minLength: 1, maxLength: 4 });
      await holds(fc.tuple(tags, fc.constantFrom(',', ', ', ' ,\t, ')), async ([list, comma]) => {
        const { status } = await api.call('POST', '/things/1/touch', undefined, { 'if-match': list.join(comma) });
        expect(status).toBe(list.includes(etag) ? 200 : 412);
      });
    },
    TIMEOUT,
  );

  it(
    'paging links from any query change the page and nothing else',
    () => {
      const queries = textOf([...'&&==ab+?/;[]{}"\'<|', 'page', 'p%61ge', '%20', '%26', '%25', '%C3%A9', '__proto__']);
      const seenAt = async (href: string) => {
        const { _links, _embedded } = (await api.get(href)).json;
        const { page, '': _nameless, ...rest } = Object.fromEntries(JSON.parse(_embedded.item[0].id));
        return { next: _links.next.href, page, rest };
      };
      return holds(queries, async (query) => {
        const first = await seenAt(`/things?${query}`);
        expect(await seenAt(first.next)).toEqual({ ...first, page: '3' });
        expect(new URL(first.next, api.origin).href).toBe(api.origin + first.next);
      });
    },
    TIMEOUT,
  );

  it(
    'any bytes under any content type get a 204 or a 4xx problem',
    () => {
      const names = ['n', 'tags', 'child', 'id', 'f', '__proto__', 'constructor', 'toString', '_links', '\ud800'];
      const { json } = fc.letrec((tie) => ({
        json: fc.oneof(
          fc.jsonValue({ maxDepth: 1 }),
          fc.dictionary(fc.constantFrom(...names), tie('json'), { maxKeys: 3 }),
        ),
      }));
      const part = (name: string) => `--b\r\nContent-Disposition: form-data${name}\r\n\r\n`;
      const bodies = fc.oneof(
        fc.tuple(
          json.map((value) => JSON.stringify(value)),
          fc.constantFrom('application/json', 'application/hal+json'),
        ),
        fc.tuple(textOf([...names, ...'[]=&%1', '[0]', '[]', '[child]', '%FF']), fc.constant(TYPES[0])),
        fc.tuple(
          textOf(
            [...names.map((name) => `<${name}>1</${name}>`), '<child>', '</child>', '<n a="1"/>', '&', '<!--'],
            5,
          ).map((inner) => `<a>${inner}</a>`),
          fc.constant(TYPES[1]),
        ),
        fc.tuple(
          textOf([
            ...['', '; name="n"', '; name="f"; filename="a"', '; filename="a"', '; name="child[n]"'].map(part),
            '1\r\n',
            '\r\n',
            '--b',
            '--b--\r\n',
          ]),
          fc.constant('multipart/form-data; boundary=b'),
        ),
        fc.tuple(
          fc.uint8Array().map(Buffer.from),
          textOf(
            [
              ...TYPES,
              'application/json',
              'multipart/form-data',
              '; charset=',
              'utf-16',
              '; boundary=',
              '"',
              ',',
              '*/*',
            ],
            3,
          ),
        ),
      );
      return holds(bodies, async ([body, type]) => {
        const answer = await api.call('PUT', '/things/1', body, typed(type));
        expect(answer.status === 204 ? 'taken' : `${answer.json.status} ${answer.type}`).toMatch(
          /^taken|4\d\d application\/problem/,
        );
      });
    },
    TIMEOUT,
  );

  describe('when things end badly', () => {
    // Jest fails the test in which a rejection goes unhandled.
    const events = new EventEmitter();
    const transaction: NestInterceptor = {
      intercept: (_, next) => next.handle().pipe(finalize(() => events.emit('ended'))),
    };
    let decide: (id: string, request: any) => unknown;
    let handled = 0;
    const policy = { allow: ({ params, request }: any) => decide(params.id, request) as boolean };

    @Hal(Thing)
    @Controller('things')
    class Slow {
      @Get() list() {
        return ['1', '2', '3'].map((id) => ({ id }));
      }
      @Get(':id') one() {
        return { id: '1' };
      }
      @Put(':id')
      @Returns('raw')
      @UseInterceptors(transaction)
      @Action({ ...policy, contentType: 'image/png', files: { f: { required: false } } })
      save(@Body() _body: unknown) {
        handled++;
      }
    }

    let slow: Api;
    beforeAll(async () => void (slow = await start(platform, { controllers: [Slow] })));

    it('a policy that rejects after the answer went out harms nothing', async () => {
      const late: ((error: Error) => void)[] = [];
      decide = (id) =>
        id === '3' ? Promise.reject(new Error('first')) : new Promise((_, reject) => late.push(reject));
      expect((await slow.get('/things')).status).toBe(500);

      for (const reject of late) reject(new Error('late'));
      await setImmediate();
      expect([late.length, slow.logs.error]).toEqual([2, ['first']]);
    });

    it.each([
      ['a file', 'while it is read'],
      ['a file', 'while a policy decides'],
      ['bytes', 'while it is read'],
      ['bytes', 'while a policy decides'],
    ])('a client that leaves halfway through %s, %s, ends the transaction and changes nothing', async (what, when) => {
      const [bytes, headers] =
        what === 'bytes'
          ? [Buffer.alloc(999, 'x'), typed('image/png')]
          : await multipart(['f', new File(['x'.repeat(999)], 'a')]);
      const upload = httpRequest(`${slow.origin}/things/1`, {
        method: 'PUT',
        headers: { ...headers, 'content-length': bytes.length },
      });
      decide = async (_, { socket }) => {
        const closed = new Promise((resolve) => socket.once('close', resolve));
        upload.destroy();
        if (when === 'while a policy decides') await closed;
        return true;
      };
      upload.on('error', () => {}).write(bytes.subarray(0, 500));

      await once(events, 'ended');
      await setImmediate();
      expect(handled).toBe(0);
    });
  });
});

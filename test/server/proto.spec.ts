import { Body, Controller, Post } from '@nestjs/common';
import { Action, Hal, Returns } from 'nestjs-halyard';
import { FORM, refusal, typed } from '../support/callers.js';
import { multipart } from '../support/multipart.js';
import { platforms, start, type Api } from '../support/start.js';

const XML = typed('application/xml');
const JSON_API = typed('application/vnd.api+json');
// Fastify's parser refuses `__proto__` itself, and Halyard reads this type in its place.
const LATIN_JSON = typed('application/json; charset=latin1');

let received: any[] = [];

// No pipe runs here, since Nest's would strip the name and hide that it came this far.
@Hal()
@Controller('notes')
class Notes {
  @Post()
  @Returns('raw')
  @Action({
    body: { type: 'object' },
    contentType: [FORM['content-type'], XML['content-type']],
    files: { scan: { required: false } },
  })
  create(@Body() note: unknown) {
    received.push(note);
  }
}

describe.each(platforms)('__proto__ in a body on %s', (platform) => {
  let api: Api;
  beforeAll(async () => void (api = await start(platform, { controllers: [Notes], hal: { formats: ['json-api'] } })));
  beforeEach(() => void (received = []));

  const inJsonApi = (attributes: string) => `{"data":{"type":"Note","attributes":${attributes}}}`;
  const [top, deep] = ['{"__proto__":{"admin":true}}', '{"a":[{"b":{"__proto__":{"admin":true}}}]}'];

  it.each([top, deep, '{"\\u005f_proto__":1}'])('is refused in the JSON %s', async (body) => {
    expect([(await api.call('POST', '/notes', body)).status, received]).toEqual([400, []]);
  });

  it.each([top, deep])('is refused in the JSON:API attributes %s', async (body) => {
    expect([(await api.call('POST', '/notes', inJsonApi(body), JSON_API)).status, received]).toEqual([400, []]);
  });

  it.each<[string, Record<string, string>, string]>([
    [top, LATIN_JSON, '#/__proto__'],
    [deep, LATIN_JSON, '#/a/0/b/__proto__'],
    ['<n><__proto__ admin="true"/></n>', XML, '#/__proto__'],
    ['<n><a/><a><b x:__proto__="1"/></a></n>', XML, '#/a/1/b/__proto__'],
  ])('is pointed out in %s', async (body, headers, pointer) => {
    // Fastify's own parser gets there first, and gives no pointer.
    const expected = platform === 'fastify' && headers === LATIN_JSON ? '400' : `400 ${pointer}`;
    expect([refusal(await api.call('POST', '/notes', body, headers)), received]).toEqual([expected, []]);
  });

  const FIELDS: [string, string][] = [
    ['__proto__[admin]', '1'],
    ['a[0][__proto__][admin]', '1'],
    ['a[0][b]', '1'],
  ];

  it.each<[string, () => Promise<[unknown, Record<string, string>]>]>([
    ['a form', async () => [new URLSearchParams(FIELDS).toString(), FORM]],
    ['multipart fields', () => multipart(...FIELDS)],
  ])('is left out of %s', async (_, encode) => {
    await api.call('POST', '/notes', ...(await encode()));

    expect(JSON.stringify(received)).toBe('[{"a":[{"b":"1"}]}]');
    expect([received[0].admin, received[0].a[0].admin]).toEqual([undefined, undefined]);
  });
});

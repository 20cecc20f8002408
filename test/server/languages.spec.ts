import { BadRequestException, Body, Controller, Get, Injectable, Patch, Post } from '@nestjs/common';
import { IsEnum, IsInt, IsString, Matches, MinLength } from 'class-validator';
import { Action, Hal, HalService, JSONSchema, refuse } from 'nestjs-halyard';
import { agentOf } from '../support/agent.js';
import { platforms, start, surroundings } from '../support/start.js';

enum Depth {
  Shallow,
  Deep,
}

@JSONSchema({ title: 'A berth' })
class Berth {
  @IsInt() id!: number;
  @IsString() @JSONSchema({ title: 'Its name', examples: ['Its name'] }) title!: string;
}
class Naming {
  @IsString() @MinLength(3) @JSONSchema({ title: 'New name', description: 'On the sign.' }) title!: string;
}
class Booking {
  @IsInt() nights!: number;
  @Matches(/^\d+$/, { message: 'only digits' }) @JSONSchema({ description: 'On the hull.' }) boat!: string;
  @IsEnum(Depth) depth!: Depth;
}

@Injectable()
class Harbour {
  berth = { id: 1, title: 'Rename' };
}

@Hal(Berth, { links: () => ({ chart: { href: '/chart', title: 'Chart' } }) })
@Controller('berths')
class Berths {
  constructor(private readonly harbour: Harbour) {}
  @Get() findAll() {
    return [this.harbour.berth];
  }
  @Get(':id') findOne() {
    return this.harbour.berth;
  }
  @Patch(':id') @Action({ title: 'Rename', description: 'Gives it another name.' }) rename(@Body() { title }: Naming) {
    return Object.assign(this.harbour.berth, { title });
  }
  @Post(':id/book') @Action({ narrow: () => ({ properties: { nights: { maximum: 3, title: 'Nights' } } }) }) book(
    @Body() _: Booking,
  ) {}
  @Post(':id/close') @Action({ title: 'Close', when: () => refuse('A boat lies here.') }) close() {}
  @Post(':id/fail') fail() {
    throw new BadRequestException({ errors: [null, 'text', { detail: 5 }] });
  }
}

const marked = (text, { language, rule, args }) =>
  language === 'de' ? `de:${rule ? `${rule} ${JSON.stringify(args)}` : text}` : undefined;
const de = { 'accept-language': 'de' };
const harbour = (platform, hal = {}) =>
  start(platform, {
    hal: {
      title: 'Harbour',
      languages: ['en', 'de'],
      translate: marked,
      formats: ['hal-forms', 'json-ld', 'json-api'],
      ...hal,
    },
    controllers: [Berths],
    providers: [Harbour],
  });

describe.each(surroundings)('a document on %s', (platform) => {
  it("has its links and reasons in each caller's language, and its data as it is", async () => {
    const api = await harbour(platform);
    for (const prefix of ['de:', '', 'de:']) {
      const { json } = await api.get('/berths/1', prefix ? de : {});
      expect(json).toMatchObject({
        title: 'Rename',
        _links: {
          rename: { title: `${prefix}Rename`, description: `${prefix}Gives it another name.` },
          book: { body: { properties: { nights: { title: `${prefix}Nights` } } } },
          chart: { title: `${prefix}Chart` },
        },
        _withheld: { close: { reason: `${prefix}A boat lies here.`, title: `${prefix}Close` } },
      });
    }
  });
});

describe.each(platforms)('languages on %s', (platform) => {
  it('are chosen by Accept-Language, else the first', async () => {
    const api = await harbour(platform);
    const chosen = {
      'de-AT': 'de',
      'fr, DE;q=0.5, en;q=0.4': 'de',
      'de;q=0, *': 'en',
      fr: 'en',
      '*': 'en',
      ';;,=': 'en',
    };
    for (const [header, language] of Object.entries(chosen)) {
      const { headers } = await api.get('/', { 'accept-language': header });
      expect([header, headers['content-language'], headers.vary]).toEqual([
        header,
        language,
        'Accept, Accept-Language',
      ]);
    }
    expect((await api.get('/', de)).json.title).toBe('de:Harbour');
  });

  it.each(['prs.hal-forms+json', 'ld+json', 'vnd.api+json'])('reach application/%s', async (type) => {
    const api = await harbour(platform);
    const headers = { ...de, accept: `application/${type}` };
    const { text } = await api.get('/berths', headers);
    expect(text).toContain('"de:Gives it another name."');
    expect(text).not.toMatch(/"(Gives it another name\.|A boat lies here\.|New name|Chart|Nights)"/);
    expect((await api.call('POST', '/berths/1/close', undefined, headers)).text).toContain('"de:A boat lies here."');
  });

  it('each have a tag, any of which passes If-Match', async () => {
    const api = await harbour(platform, { translate: undefined });
    const [english, german] = [await api.get('/berths/1'), await api.get('/berths/1', de)];
    expect(english.text).toBe(german.text);
    const statusWith = async ({ headers }) =>
      (await api.get('/berths/1', { ...de, 'if-none-match': headers.etag })).status;
    expect([await statusWith(english), await statusWith(german)]).toEqual([200, 304]);
    const rename = async () =>
      (await api.call('PATCH', '/berths/1', { title: 'East' }, { 'if-match': german.headers.etag })).status;
    expect([await rename(), await rename()]).toEqual([200, 412]);
  });

  it('reach problems, and each violation with its rule', async () => {
    const api = await harbour(platform);
    const refused = await api.call('PATCH', '/berths/1', { title: 'x' }, de);
    expect(refused.headers['content-language']).toBe('de');
    expect(refused.json).toMatchObject({
      title: 'de:Invalid request body',
      errors: [{ pointer: '#/title', rule: 'minLength', args: [3], detail: 'de:minLength [3]' }],
    });
    const narrowed = await api.call('POST', '/berths/1/book', { nights: 9, boat: '1', depth: 0 }, de);
    expect(narrowed.json.errors).toMatchObject([{ detail: 'de:maximum [3]' }]);
    expect((await api.call('PUT', '/berths/1', {}, de)).json.title).toBe('de:Method Not Allowed');
    expect((await api.call('POST', '/berths/1/fail', undefined, de)).json.errors).toEqual([
      null,
      'text',
      { detail: 5 },
    ]);
  });

  it('reach schemas, OPTIONS and OpenAPI, and leave rules, data and the snapshot alone', async () => {
    const api = await harbour(platform);
    const schema = await api.get('/schemas/1.0.0/berth.json', de);
    expect(schema.json).toMatchObject({
      title: 'de:A berth',
      properties: { title: { title: 'de:Its name', examples: ['Its name'] } },
    });
    expect(schema.headers.vary).toContain('Accept-Language');
    const { boat, depth } = (await api.get('/schemas/1.0.0/booking.json', de)).json.properties;
    expect(boat.description).toBe('de:On the hull.\n\nIf it does not match the pattern: de:only digits');
    expect(depth.description).toBe('Values: 0 = de:Shallow, 1 = de:Deep.');

    expect((await api.call('OPTIONS', '/berths/1', undefined, de)).json.patch.summary).toBe('de:Rename');
    const { json } = await api.get('/openapi.json', de);
    expect([json.info.title, json.paths['/berths/{id}'].patch.summary]).toEqual(['de:Harbour', 'de:Rename']);
    expect(JSON.stringify(json).replaceAll('de:', '')).toBe((await api.get('/openapi.json')).text);
    expect((await api.get('/schemas/1.0.0/_snapshot.json', de)).text).not.toContain('de:');
  });

  it('reach agents, and documents that are rendered apart', async () => {
    const api = await harbour(platform, { mcp: true });
    const agent = await agentOf(api.origin, de);
    expect(JSON.stringify(await agent.read({ url: '/berths/1' }))).toContain('de:A boat lies here.');
    expect(JSON.stringify(await agent.describe({ url: '/berths/1', rel: 'rename' }))).toContain('de:New name');
    const document = await api.app
      .get(HalService)
      .render(Berth, { id: 1, title: 'A' }, { headers: { host: 'localhost', ...de } });
    expect(document._links.rename).toMatchObject({ title: 'de:Rename' });
  });

  it.each([
    ['throws', () => JSON.parse('{')],
    ['rejects', () => Promise.reject(new Error('No catalogue'))],
  ])('keep the text, and lose no write, where translate %s', async (_, translate) => {
    const api = await harbour(platform, { translate });
    const { status, json } = await api.call('PATCH', '/berths/1', { title: 'East' }, de);
    expect([status, json._links.rename.title]).toEqual([200, 'Rename']);
    expect(api.logs.warn.filter((line) => line.startsWith('translate'))).toHaveLength(1);
  });

  it('leave no trace when they are off, or for a plain client', async () => {
    const off = await harbour(platform, { languages: undefined, translate: undefined });
    const { headers } = await off.get('/berths/1', de);
    expect([headers['content-language'], headers.vary]).toEqual([undefined, 'Accept']);
    const untouched = await harbour(platform, { plainJson: 'untouched' });
    expect((await untouched.call('PATCH', '/berths/1', { title: 'x' }, de)).text).not.toContain('de:');
  });
});

it.each([
  [{ languages: [] }, /languages/],
  [{ languages: ['en', 'de_DE'] }, /language tags/],
  [{ languages: undefined }, /translate.*never be asked/],
])('stops start-up on %j', async (options, message) => {
  await expect(harbour('express', options)).rejects.toThrow(message);
});

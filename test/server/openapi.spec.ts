import { Body, Controller, Get, Headers, Post, Query, Version, VersioningType } from '@nestjs/common';
import { plainToInstance, Transform, Type } from 'class-transformer';
import { IsArray, IsDate, IsInt, IsOptional, IsString, IsUUID, ValidateNested } from 'class-validator';
import { Action, Hal, LastModified, Returns, Unlinked } from 'nestjs-halyard';
import { openLibrary, STAFF } from '../support/library.js';
import { expectValid, passes } from '../support/openapi.js';
import { platforms, start, type Api } from '../support/start.js';

describe.each(platforms)('OpenAPI on %s', (platform) => {
  let api: Api;
  let document: any;
  beforeAll(async () => {
    api = await openLibrary(platform);
    document = (await api.get((await api.get('/')).json._links['service-desc'].href)).json;
  });

  it('is valid, and names each operation after its handler', async () => {
    await expectValid(document);
    expect(document.servers).toEqual([{ url: api.origin }]);
    expect(Object.values(document.paths['/books/{id}']).map(({ operationId }: any) => operationId)).toEqual([
      'BooksController_findOne',
      'BooksController_update',
      'BooksController_remove',
    ]);
  });

  it.each([
    ['/', '/'],
    ['/books', '/books'],
    ['/books/{id}', '/books/1'],
  ])('describes what %s really sends, in each format', async (path, url) => {
    for (const [accept, { schema }] of Object.entries<any>(document.paths[path].get.responses[200].content)) {
      expect([accept, passes(document, schema, (await api.get(url, { accept, ...STAFF })).json)]).toEqual([
        accept,
        true,
      ]);
      expect(passes(document, schema, { _links: 1, links: 1 })).toBe(false);
    }
  });

  it('names the links and what is embedded', () => {
    const { _links, _embedded } = document.components.schemas.book.properties;
    expect(Object.keys(_links.properties).sort()).toEqual([
      'author',
      'editors',
      'lend',
      'remove',
      'self',
      'translator',
      'update',
    ]);
    expect(_links.properties.editors.type).toBe('array');
    expect(_embedded.properties.translator).toEqual({ $ref: '#/components/schemas/author' });
  });

  it('describes parameters and problems', async () => {
    const { parameters, responses } = document.paths['/books/{id}/lend'].post;
    expect(parameters).toMatchObject([
      { name: 'id', in: 'path', schema: { type: 'integer' } },
      { name: 'If-Match', required: false },
    ]);
    expect(document.paths['/books'].get.parameters).toMatchObject([
      { name: 'page', required: false },
      { name: 'size', schema: { maximum: 1000 } },
      { name: 'If-None-Match', in: 'header' },
    ]);
    expect(Object.keys(responses)).toEqual(expect.arrayContaining(['200', '400', '404', '409', '412']));
    const refused = await api.call('POST', '/books/1/lend', { copies: 0 });
    expect(passes(document, responses[400].content['application/problem+json'].schema, refused.json)).toBe(true);
  });

  it('links operations', () => {
    expect(document.paths['/books/{id}'].get.responses[200].links).toMatchObject({
      lend: { operationId: 'BooksController_lend', parameters: { id: '$response.body#/id' } },
      author: { operationId: 'AuthorsController_findOne', parameters: { id: '$response.body#/authorId' } },
    });
  });

  it("lists a problem's errors with no condition, which generators would not read", () => {
    expect(document.components.schemas['problem-details'].properties.errors).toMatchObject({
      type: 'array',
      items: { properties: { pointer: { type: 'string' } } },
    });
  });

  it('links a list to its pages and its search, and gives every operation a summary', () => {
    const { summary, responses } = document.paths['/books'].get;
    for (const rel of ['self', 'first', 'prev', 'next', 'last', 'search'])
      expect(responses[200].links[rel].operationId).toBe('BooksController_findAll');
    expect([summary, document.paths['/books/{id}'].get.summary]).toEqual(['List books', 'Get book']);
  });

  it("gives a path's parameters the types of their properties, and lists the headers that a handler reads", async () => {
    class Bed {
      @IsDate() @LastModified() changedAt!: Date;
      @IsInt() id!: number;
    }
    class Plant {
      @IsUUID() id!: string;
      @IsInt() bedId!: number;
    }
    @Hal(Bed)
    @Controller('beds')
    class Beds {
      @Get(':id') findOne() {}
      @Get(':id/photo') @Unlinked() @Returns('raw') photo() {}
      @Post(':id/water') water(
        @Headers('x-tenant') _tenant: string,
        @Headers('if-match') _tag: string,
        @Headers('authorization') _token: string,
        @Headers() _all: object,
      ) {}
    }
    @Hal(Plant)
    @Controller('beds/:bedId/plants')
    class Plants {
      @Get() findAll() {}
      @Get(':id') findOne() {}
    }
    const { paths } = (await (await start(platform, { controllers: [Beds, Plants] })).get('/openapi.json')).json;
    const inPath = (path: string) => paths[path].get.parameters.flatMap((one) => (one.in === 'path' ? one.schema : []));
    const integer = { type: 'integer' };
    expect(['/beds/{id}', '/beds/{id}/photo', '/beds/{bedId}/plants'].flatMap(inPath)).toEqual(Array(3).fill(integer));
    expect(inPath('/beds/{bedId}/plants/{id}')).toEqual([integer, { type: 'string', format: 'uuid' }]);
    expect(paths['/beds/{id}/water'].post.parameters.map(({ name }) => name)).toEqual([
      'id',
      'If-Match',
      'If-Unmodified-Since',
      'x-tenant',
    ]);
    expect(paths['/beds/{bedId}/plants'].get.responses[200].links.next.parameters).toEqual({
      bedId: '$request.path.bedId',
    });
  });

  it('says how objects and lists are written in a query, a form and beside a file', async () => {
    class Soil {
      @IsString() kind!: string;
    }
    const fromJson = ({ value }) => plainToInstance(Soil, JSON.parse(value));
    class Search {
      @IsOptional() @ValidateNested() @Type(() => Soil) nested?: Soil;
      @IsOptional() @Transform(fromJson) @ValidateNested() @Type(() => Soil) one?: Soil;
      @IsOptional() @Transform(fromJson) @IsArray() @ValidateNested({ each: true }) @Type(() => Soil) many?: Soil[];
      @IsOptional() @Transform(({ value }) => [value].flat()) @IsString({ each: true }) @IsArray() tags?: string[];
      @IsOptional()
      @Transform(({ value }) => (typeof value === 'string' ? { kind: value } : value))
      @ValidateNested()
      @Type(() => Soil)
      short?: Soil;
    }
    class Sample {
      @IsInt() id!: number;
      @ValidateNested() @Type(() => Soil) soil!: Soil;
    }
    @Hal(Sample)
    @Controller('samples')
    class Samples {
      @Get() findAll(@Query() { one }: Search) {
        return [{ id: 1, soil: one }];
      }
      @Get(':id') findOne() {}
      @Post()
      @Action({ files: { scan: { required: false } }, contentType: 'application/x-www-form-urlencoded' })
      create(@Body() _body: Sample) {}
    }
    const samples = await start(platform, { controllers: [Samples] });
    const { json } = await samples.get('/openapi.json');
    await expectValid(json);
    const { get, post } = json.paths['/samples'];
    const spellings = get.parameters
      .filter((one) => one.in === 'query')
      .map(({ name, content, style, explode }) => [name, content ? Object.keys(content) : [style, explode]]);
    expect(Object.fromEntries(spellings)).toEqual({
      nested: ['deepObject', true],
      one: ['application/json'],
      many: ['application/json'],
      tags: [undefined, undefined],
      short: ['deepObject', true],
    });
    const found = await samples.get(`/samples?one=${encodeURIComponent('{"kind":"clay"}')}`);
    expect(found.json._embedded.item[0].soil).toEqual({ kind: 'clay' });
    const { content } = post.requestBody;
    expect(content['multipart/form-data'].encoding).toEqual({
      soil: { contentType: 'application/json' },
      scan: { contentType: 'application/octet-stream' },
    });
    expect(content['application/x-www-form-urlencoded'].encoding).toEqual({
      soil: { style: 'deepObject', explode: true },
    });
  });

  it('describes recursive bodies, uploads, and each version apart', async () => {
    class Folder {
      @IsInt() id!: number;
      @IsArray() @ValidateNested({ each: true }) @Type(() => Folder) children!: Folder[];
    }
    @Hal(Folder)
    @Controller({ path: 'folders', version: ['1', '2'] })
    class FoldersController {
      @Get(':id') findOne() {}
      @Post() create(@Body() _body: Folder) {}
      @Post(':folderId/icon') @Version('2') @Action({ files: { icon: { accept: ['image/png'] } } }) setIcon() {}
    }
    const versioned = await start(platform, {
      controllers: [FoldersController],
      prepare: (app) => app.enableVersioning({ type: VersioningType.URI }),
    });
    const [first, second] = await Promise.all(
      ['/v1', '/v2'].map(async (root) => (await versioned.get(`${root}/openapi.json`)).json),
    );

    await expectValid(second);
    expect(Object.keys(first.paths)).toEqual(['/v1', '/v1/folders/{id}', '/v1/folders']);
    const { schema } = second.paths['/v2/folders'].post.requestBody.content['application/json'];
    expect([1, 'x'].map((id) => passes(second, schema, { id: 1, children: [{ id, children: [] }] }))).toEqual([
      true,
      false,
    ]);
    const upload = second.paths['/v2/folders/{folderId}/icon'].post.requestBody.content['multipart/form-data'];
    expect(upload.encoding).toEqual({ icon: { contentType: 'image/png' } });
  });
});

describe.each(platforms)('the openApi option on %s', (platform) => {
  class Note {
    @IsInt() id!: number;
  }
  @Hal(Note)
  @Controller('notes')
  class Notes {
    @Get(':id') findOne() {
      return { id: 1 };
    }
  }
  const open = (openApi: any) => start(platform, { controllers: [Notes], hal: { openApi }, trustProxy: true });

  it('may change its argument, which no other origin or schema then shows', async () => {
    const api = await open((document) => {
      document.paths['/notes/{id}'].get.tags.push(document.servers[0].url);
      document.components.schemas.note.properties.id.description = 'Changed';
      return document;
    });
    for (const prefix of ['/one', '/two', '/one']) {
      const { paths } = (await api.get('/openapi.json', { 'x-forwarded-prefix': prefix })).json;
      expect(paths['/notes/{id}'].get.tags).toEqual(['Notes', api.origin + prefix]);
    }
    expect((await api.get('/schemas/1.0.0/note.json')).json.properties.id).toEqual({ type: 'integer' });
  });

  it.each([
    [{ security: [] }, /openApi.*must be a function/s],
    [() => undefined, /HalModule openApi: it returned nothing/],
    [() => Promise.reject(new Error('Late')), /it returned a promise/],
    [({ paths }) => ({ openapi: '3.1.0', paths }), /without info/],
    [(document) => Object.assign(document, { again: document }), /it failed for \/openapi.json.*circular/],
    [(document) => document.paths['/gone'].get, /it failed for \/openapi.json: TypeError/],
  ])('stops start-up when it is wrong (%#)', async (openApi, message) => {
    await expect(open(openApi)).rejects.toThrow(message);
  });

  it('gives a logged 500 where it fails only later', async () => {
    const api = await open((document) => (document.servers[0].url.endsWith('/late') ? undefined : document));
    expect((await api.get('/openapi.json', { 'x-forwarded-prefix': '/late' })).status).toBe(500);
    expect(api.logs.error.join()).toMatch(/HalModule openApi: it returned nothing/);
  });
});

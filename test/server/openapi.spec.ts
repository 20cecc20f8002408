import { Body, Controller, Get, Param, Post, Version, VersioningType } from '@nestjs/common';
import {
  ApiBearerAuth,
  ApiExcludeEndpoint,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { Type } from 'class-transformer';
import { IsArray, IsInt, IsString, ValidateNested } from 'class-validator';
import { Action, Hal, mergeOpenApi } from 'nestjs-halyard';
import { openLibrary, STAFF } from '../support/library.js';
import { platforms, start, type Api } from '../support/start.js';

async function expectValid(document: any) {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
}

function passes(document: any, schema: object, value: unknown) {
  return new Ajv2020({ strict: false, validateFormats: false }).validate(
    { ...schema, components: document.components },
    value,
  );
}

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

describe('merging into the document of @nestjs/swagger', () => {
  class Cat {
    @ApiProperty() @IsInt() id!: number;
    @ApiProperty() @IsString() name!: string;
  }
  class Health {
    @ApiProperty({ type: String, nullable: true }) since!: string | null;
  }
  @Hal(Cat)
  @Controller('cats')
  class CatsController {
    @Get(':id')
    @ApiOperation({ summary: 'One cat' })
    @ApiBearerAuth()
    @ApiOkResponse({ type: Cat, description: 'The cat' })
    @ApiNotFoundResponse({ description: 'No such cat' })
    findOne(@Param('id') id: string) {
      return { id: Number(id), name: 'Tom' };
    }
    @Post(':id/feed') @ApiExcludeEndpoint() feed() {}
  }
  @Controller('health')
  class HealthController {
    @Get() @ApiOkResponse({ type: Health }) check() {}
  }

  async function mergedDocument(hal: object, swaggerOptions = {}) {
    const api = await start('express', {
      controllers: [CatsController, HealthController],
      hal,
      prepare(app) {
        app.setGlobalPrefix('api');
        const config = new DocumentBuilder().addBearerAuth().build();
        SwaggerModule.setup('docs', app, () =>
          mergeOpenApi(app, SwaggerModule.createDocument(app, config, swaggerOptions)),
        );
      },
    });
    return { api, document: (await api.get('/docs-json')).json };
  }

  it('keeps their words, security and other routes, and says what is really sent', async () => {
    const { api, document } = await mergedDocument({});
    await expectValid(document);
    expect(Object.keys(document.paths)).toEqual(['/api/cats/{id}', '/api/health']);
    const { summary, security, responses } = document.paths['/api/cats/{id}'].get;
    expect([summary, security, responses[200].description, responses[404].description]).toEqual([
      'One cat',
      [{ bearer: [] }],
      'The cat',
      'No such cat',
    ]);
    expect(responses[200].content['application/json'].schema).toEqual({ $ref: '#/components/schemas/cat' });
    expect(
      passes(document, responses[200].content['application/hal+json'].schema, (await api.get('/api/cats/1')).json),
    ).toBe(true);
    expect(Object.keys(responses[200].links)).toEqual(['self']);
    expect(document.components.schemas.Health.properties.since).toEqual({ type: ['string', 'null'] });
  });

  it('leaves plain JSON as they described it, where it is untouched', async () => {
    const { document } = await mergedDocument({ plainJson: 'untouched' }, { ignoreGlobalPrefix: true });
    const { content } = document.paths['/cats/{id}'].get.responses[200];
    expect(content['application/json'].schema).toEqual({ $ref: '#/components/schemas/Cat' });
    expect(content['application/hal+json'].schema).toEqual({ $ref: '#/components/schemas/cat' });
  });
});

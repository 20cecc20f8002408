import {
  Body,
  Controller,
  Get,
  Patch,
  Post,
  Put,
  Query,
  SetMetadata,
  ValidationPipe,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, ValidateBy, ValidateNested } from 'class-validator';
import { Action, Hal, PageQuery, SchemaName } from 'nestjs-halyard';
import { accepts, errorsOf, resolve } from '../support/schemas.js';
import { platforms, start, type Api, type Setup } from '../support/start.js';

const IsSku = () => ValidateBy({ name: 'isSku', validator: { validate: (value) => /^S\d+$/.test(value) } });

class OrderLineDto {
  @IsInt() id!: number;
}
class Size {
  @IsInt() width!: number;
}
class Change {
  @IsString({ groups: ['create'] }) name!: string;
  @IsInt({ groups: ['create', 'adminUpdate'] }) stock!: number;
}
@SchemaName('resize')
class ResizeRequestV2 {
  @IsSku() @IsString() sku!: string;
  @ValidateNested() @Type(() => Size) size!: Size;
}
class Tree {
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Tree) children?: Tree[];
}

@Hal(OrderLineDto)
@Controller('lines')
class LinesController {
  @Get() findAll(@Query() _query: PageQuery) {
    return [];
  }
  @Post() create(@Body(new ValidationPipe({ groups: ['create'] })) _body: Change) {}
  @Get(':id') findOne() {
    return { id: 1 };
  }
  @Put(':id') replace(@Body() _body: OrderLineDto) {}
  @Patch(':id') update(@Body(new ValidationPipe({ groups: ['adminUpdate'] })) _body: Change) {}
  @Post(':id/resize') resize(@Body() _body: ResizeRequestV2) {}
  @Post(':id/split') split(@Body() _body: Tree) {}
  @Post(':id/note') @Action({ inline: false }) addNote(@Body('text') _text: string) {}
}

describe.each(platforms)('schemas on %s', (platform) => {
  const open = (setup: Setup = {}) => start(platform, { controllers: [LinesController], ...setup });
  const linksOf = async ({ get }: Api) => (await get('/lines/1')).json._links;
  let api: Api;
  beforeAll(async () => {
    api = await open();
  });

  it('are named after their class, its uses and its groups', async () => {
    const { json: item } = await api.get('/lines/1');
    const { json: list } = await api.get('/lines');
    const bodies = [list._links.create, ...Object.values<any>(item._links)].flatMap((link) => link.body?.$ref ?? []);
    const urls = [item.$schema, list.$schema, list._links.search.query.$ref, ...bodies];
    expect(urls.map((url) => url.replace(`${api.origin}/schemas/1.0.0/`, ''))).toEqual([
      'order-line.json',
      'order-line-collection.json',
      'page-query.json',
      'change-create.json',
      'order-line-input.json',
      'change-admin-update.json',
      'resize.json',
      'tree.json',
      'lines-add-note-body.json',
    ]);
    for (const url of urls) {
      const schema = await resolve(api, url);
      expect(schema.$schema).toBe('https://json-schema.org/draft/2020-12/schema');
      expect(JSON.stringify(schema)).not.toMatch(/"\$id"|"\$ref":"[^#]/);
      expect(errorsOf(schema, 'text')).not.toEqual([]);
    }
  });

  it('are named first in Link, and are cacheable whatever Accept says', async () => {
    const { headers, json } = await api.get('/lines/1');
    expect(headers.link).toBe(`<${json.$schema}>; rel="describedby"; type="application/schema+json"`);

    const schema = await api.get(json.$schema, { accept: 'text/html' });
    expect([schema.type, schema.headers['cache-control']]).toEqual(['application/schema+json', 'private, max-age=300']);
    expect((await api.get(json.$schema, { 'if-none-match': schema.headers.etag })).status).toBe(304);
  });

  it.each(['1.0.0/nothing.json', '1.0.0/constructor.json', '1.0.0/tree', '0.9.0/tree.json'])(
    'have no %s',
    async (file) => {
      expect((await api.get(`/schemas/${file}`)).status).toBe(404);
    },
  );

  it('go whole into links with inline, unless recursive or told otherwise', async () => {
    const { resize, split, add_note } = await linksOf(await open({ hal: { inline: true } }));
    expect(resize.body.properties.size.properties).toEqual({ width: { type: 'integer' } });
    expect(JSON.stringify(resize.body)).not.toContain('"$');
    expect([split, add_note].map(({ body }) => Object.keys(body))).toEqual([['$ref'], ['$ref']]);
  });

  it('name a custom rule, until a converter states it', async () => {
    const body = { sku: 'x', size: { width: 1 } };
    const loose = await resolve(api, (await linksOf(api)).resize.body);
    expect(loose.properties.sku.description).toMatch(/isSku/);
    expect(accepts(loose, body)).toBe(true);

    const converted = await open({ hal: { converters: { isSku: { type: 'string', pattern: '^S\\d+$' } } } });
    expect(accepts(await resolve(converted, (await linksOf(converted)).resize.body), body)).toBe(false);
  });

  it('pass the global guards, until endpoints opens them', async () => {
    const canActivate = (context: ExecutionContext) => new Reflector().get('public', context.getHandler());
    const prepare: Setup['prepare'] = (app) => app.useGlobalGuards({ canActivate });
    expect((await (await open({ prepare })).get('/schemas/1.0.0/tree.json')).status).toBe(403);

    const { get } = await open({
      prepare,
      hal: { endpoints: { decorators: [SetMetadata('public', true)], public: true } },
    });
    expect([(await get('/')).status, (await get('/lines')).status]).toEqual([200, 403]);
    expect((await get('/schemas/1.0.0/tree.json')).headers).toMatchObject({
      'cache-control': 'public, max-age=300',
      'access-control-allow-origin': '*',
    });
  });
});

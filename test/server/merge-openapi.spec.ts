import { Body, Controller, Get, Headers, Param, Post, Put, Query, Redirect, Res } from '@nestjs/common';
import {
  ApiBearerAuth,
  ApiBody,
  ApiCreatedResponse,
  ApiExcludeEndpoint,
  ApiFoundResponse,
  ApiHeader,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiQuery,
  ApiSchema,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { IsArray, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Hal, mergeOpenApi, Returns } from 'nestjs-halyard';
import { expectValid, passes } from '../support/openapi.js';
import { start } from '../support/start.js';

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

describe('what swagger had right', () => {
  @ApiSchema({ name: 'dog' })
  class Dog {
    @ApiProperty() @IsInt() id!: number;
  }
  class Refusal {
    @ApiProperty() message!: string;
  }
  class Where {
    @IsString() name!: string;
  }
  class DogQuery {
    @ApiPropertyOptional({ type: String })
    @IsOptional()
    @Transform(({ value }) => JSON.parse(value))
    @ValidateNested()
    @Type(() => Where)
    where?: Where;
    @ApiPropertyOptional({ type: String })
    @IsOptional()
    @Transform(({ value }) => value.split(','))
    @IsArray()
    names?: string[];
    @IsOptional() @ValidateNested() @Type(() => Where) owner?: Where;
  }
  const JSON_TYPE = 'application/json';
  const near = { [JSON_TYPE]: { schema: { type: 'object' } } };
  const trick = { type: 'object', properties: { name: { type: 'string' } } } as const;
  @Hal(Dog)
  @Controller('dogs')
  class Dogs {
    @Get()
    @ApiQuery({ name: 'owner[name]', required: false })
    @ApiHeader({ name: 'X-Tenant', required: true })
    @ApiOkResponse({ type: [Dog], headers: { 'X-Total': { schema: { type: 'integer' } } } })
    findAll(@Query() _query: DogQuery, @Headers('x-tenant') _tenant: string) {}
    @Get('near') @Returns([Dog]) @ApiQuery({ name: 'at', content: near }) near(@Query('at') _at: string) {}
    @Get(':id') @ApiNotFoundResponse({ type: Refusal }) findOne(@Param('id') id: string) {
      return { id: Number(id) };
    }
    @Put(':id') @ApiOkResponse({ type: Dog }) @ApiCreatedResponse({ type: Dog }) put(
      @Res({ passthrough: true }) _response: unknown,
    ) {}
    @Post(':dogId/train')
    @ApiBody({ schema: trick, description: 'The trick' })
    @ApiCreatedResponse({ type: Dog })
    train(@Param('dogId') id: string, @Body() _body: unknown) {
      return { id: Number(id) };
    }
    @Get(':id/photo') @Redirect('/photo.png') @ApiFoundResponse() photo() {}
  }

  async function open(hal = {}) {
    const api = await start('express', { controllers: [Dogs], hal });
    const document: any = mergeOpenApi(api.app, SwaggerModule.createDocument(api.app, new DocumentBuilder().build()));
    await expectValid(document);
    return { api, document, paths: document.paths };
  }

  it('stays in parameters and bodies', async () => {
    const { paths } = await open();
    const byName = Object.fromEntries(paths['/dogs'].get.parameters.map((one) => [one.name.toLowerCase(), one]));
    for (const { schema, style, content } of [byName.where, byName.names])
      expect([schema, style, content]).toEqual([{ type: 'string' }, undefined, undefined]);
    expect(['owner' in byName, 'owner[name]' in byName, byName['x-tenant'].required]).toEqual([false, true, true]);
    expect(paths['/dogs/near'].get.parameters[0]).toEqual({ name: 'at', in: 'query', required: true, content: near });
    expect(paths['/dogs/{id}'].get.parameters[0].schema).toEqual({ type: 'string' });
    const { description, content } = paths['/dogs/{dogId}/train'].post.requestBody;
    expect([description, content[JSON_TYPE].schema]).toEqual(['The trick', trick]);
  });

  it('stays in responses and schemas', async () => {
    const { paths, document } = await open();
    const answersOf = ({ responses }) => Object.keys(responses).filter((status) => status < '4');
    expect(Object.keys(paths['/dogs'].get.responses[200].headers)).toEqual(['ETag', 'X-Total']);
    expect(answersOf(paths['/dogs/{id}/photo'].get)).toEqual(['302']);
    expect(answersOf(paths['/dogs/{dogId}/train'].post)).toEqual(['200', '204']);
    expect(paths['/dogs/{id}'].put.responses[201].content[JSON_TYPE].schema.$ref).toBe('#/components/schemas/hal.dog');
    expect(Object.keys(document.components.schemas.dog.properties)).toEqual(['id']);
    expect(paths['/dogs/{id}'].get.responses[200].links.train.parameters).toEqual({ dogId: '$response.body#/id' });
  });

  it('stays for a plain client of an untouched route', async () => {
    const { api, paths, document } = await open({ plainJson: 'untouched' });
    for (const [accept, expected] of [
      [JSON_TYPE, 201],
      ['application/hal+json', 200],
    ] as const) {
      const { status, json } = await api.call('POST', '/dogs/1/train', {}, { accept });
      const { schema } = paths['/dogs/{dogId}/train'].post.responses[status].content[accept];
      expect([status, passes(document, schema, json)]).toEqual([expected, true]);
    }
    expect(Object.keys(paths['/dogs/{id}'].get.responses[404].content)).toEqual([
      JSON_TYPE,
      'application/problem+json',
    ]);
  });
});

// A PATCH changes only what was sent.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Injectable,
  ParseArrayPipe,
  Patch,
  Post,
  Put,
  Req,
  Scope,
  StandardSchemaValidationPipe,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { PartialType } from '@nestjs/mapped-types';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { IsBoolean, IsIn, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import mongoose from 'mongoose';
import { Action, Hal } from 'nestjs-halyard';
import { of, timeout } from 'rxjs';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { z } from 'zod';
import { freezeVersion } from '../../libs/schema/versions/index.js';
import { platforms, start, type Platform, type Setup } from '../support/start.js';

const HAL = { accept: 'application/hal+json' };

class Size {
  @IsOptional() @IsInt() width?: number;
  @IsString() unit: string = 'cm';
}
class Part {
  @IsString() name!: string;
  @IsInt() count: number = 1;
  @IsOptional() @IsString() note?: string;
}
class NewLamp {
  @IsString() name!: string;
  @IsOptional() @IsString() note?: string | null;
  @IsInt() stock: number = 0;
  @IsOptional() @ValidateNested() @Type(() => Size) size?: Size;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Part) parts?: Part[];
}
class LampChange extends PartialType(NewLamp) {
  @IsBoolean() notify: boolean = true;
}
class Lamp extends NewLamp {
  @IsInt() id!: number;
  @IsOptional() @IsString() updatedBy?: string;
  @Exclude() grade: string = 'basic';
}
const LAMP = { id: 1, name: 'Arc', stock: 40 };

/** Unlike `toEqual`, this sees an `undefined` member, and unlike `toStrictEqual`, no class. */
const membersOf = (value: unknown) =>
  JSON.parse(
    JSON.stringify(value, (_, one) =>
      one === undefined ? 'UNDEFINED' : one instanceof Map ? Object.fromEntries(one) : one,
    ),
  );

interface Lamps {
  type?: unknown;
  body?: ParameterDecorator;
  resource?: any;
  action?: object;
  path?: string;
}

function lamps({ type = LampChange, body = Body(), resource = Lamp, action = {}, path = ':id' }: Lamps = {}) {
  const got: any[] = [];
  @Hal(resource)
  @Controller('lamps')
  class LampsController {
    @Get(':id') findOne() {
      return LAMP;
    }
    @Patch(path) @Action({ rel: 'update', ...action }) update(@body change: unknown) {
      got.push(change);
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], LampsController.prototype, 'update');
  return { controller: LampsController, got };
}

async function serve(platform: Platform, given: Lamps = {}, pipes: any[] = [], setup: Setup = {}) {
  const { controller, got } = lamps(given);
  const api = await start(platform, {
    controllers: [controller],
    prepare: (app) => app.useGlobalPipes(...pipes),
    ...setup,
  });
  async function patch(body: unknown, headers?: Record<string, string>) {
    const { status, text } = await api.call(
      'PATCH',
      `/lamps/${given.path ?? ':id'}`.replace(':id', '1'),
      body,
      headers,
    );
    expect([status, text]).toEqual([204, '']);
    return membersOf(got.at(-1));
  }
  const schema = async (name: string) => (await api.get(`/schemas/1.0.0/${name}.json`)).json;
  return { ...api, patch, got, schema };
}

/** The properties that have a `default`, at any depth. */
const defaultsIn = (value: any, name = ''): string[] =>
  typeof value === 'object' && value
    ? Object.entries(value)
        .flatMap(([key, inner]) => (key === 'default' ? [name] : defaultsIn(inner, key)))
        .sort()
    : [];

const transforming = (options = {}) => new ValidationPipe({ transform: true, ...options });
const later = () => new Promise((resolve) => setImmediate(resolve));
const converting = {
  transform: (value, { type, metatype }) =>
    later().then(() => (type === 'body' ? plainToInstance(metatype, value) : value)),
};

const PIPES: Record<string, () => any[]> = {
  'no pipe': () => [],
  'a transforming pipe': () => [transforming()],
  'a strict pipe': () => [transforming({ whitelist: true, forbidNonWhitelisted: true })],
  'a pipe that serialises again': () => [new ValidationPipe({ whitelist: true })],
  'implicit conversion': () => [transforming({ transformOptions: { enableImplicitConversion: true } })],
  'two pipes': () => [transforming({ whitelist: true }), transforming()],
  "a pipe of the application's own": () => [converting],
};

describe.each(platforms)('a PATCH on %s', (platform) => {
  it.each(Object.keys(PIPES))('hands on what was sent and no more, behind %s', async (name) => {
    const { patch } = await serve(platform, {}, PIPES[name]());
    const part = fc.record(
      { name: fc.constant('bulb'), count: fc.nat(2), note: fc.constant('x') },
      { requiredKeys: ['name'] },
    );
    const size = fc.record({ width: fc.nat(9), unit: fc.constantFrom('cm', 'in') }, { requiredKeys: [] });
    const members = {
      name: fc.constant('Orb'),
      note: fc.constantFrom('x', null),
      stock: fc.nat(1),
      notify: fc.boolean(),
    };
    const change = fc.record(
      { ...members, size: fc.option(size), parts: fc.array(part, { maxLength: 2 }) },
      { requiredKeys: [] },
    );

    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 3, maxLength: 3 }), async (changes) => {
        for (const sent of changes) {
          const parts = sent.parts && { parts: sent.parts.map((item) => ({ count: 1, ...item })) };
          expect(await patch(sent)).toEqual({ notify: true, ...sent, ...parts });
        }
      }),
      { seed: 4, numRuns: 6 * Number(process.env.PROPERTY_SCALE ?? 1) },
    );
  });

  it('keeps the classes', async () => {
    const { patch, got } = await serve(platform, {}, [transforming()]);
    await patch({ size: { width: 3 } });
    expect([got[0].constructor, got[0].size.constructor]).toEqual([LampChange, Size]);
  });

  it('keeps requests apart that are in a request-scoped pipe together', async () => {
    const waiting: (() => void)[] = [];
    @Injectable({ scope: Scope.REQUEST })
    class Gathering {
      async transform(value, metadata) {
        await new Promise<void>((resolve) => waiting.push(resolve) === 3 && waiting.toReversed().forEach((go) => go()));
        return converting.transform(value, metadata);
      }
    }
    const { patch, got } = await serve(platform, {}, [], { providers: [{ provide: APP_PIPE, useClass: Gathering }] });
    const changes = [{ stock: 0 }, { name: 'Orb' }, { note: null }];
    await Promise.all(changes.map((change) => patch(change)));
    expect(got.map(membersOf)).toEqual(expect.arrayContaining(changes.map((change) => ({ ...change, notify: true }))));
  });

  it('holds for a handler that runs after its request has timed out', async () => {
    let release: () => void;
    const held = { transform: (value) => new Promise((resolve) => (release = () => resolve(value))) };
    const impatient = { intercept: (_, next) => next.handle().pipe(timeout({ first: 50, with: () => of(undefined) })) };
    const { call, got } = await serve(platform, {}, [], {
      prepare: (app) => app.useGlobalPipes(held, transforming()).useGlobalInterceptors(impatient),
    });
    await call('PATCH', '/lamps/1', { name: 'Orb' });
    while (!release) await later();
    release();
    while (got.length === 0) await later();
    expect(membersOf(got)).toEqual([{ name: 'Orb', notify: true }]);
  });

  it.each([true, false])(
    'follows renames, transforms and hidden properties, with exposeDefaultValues %s',
    async (exposeDefaultValues) => {
      class Change {
        @IsOptional() @IsInt() @Expose({ name: 'in_stock' }) stock: number = 0;
        @IsOptional() @IsString() @Expose() @Transform(({ value }) => value ?? 'Unnamed') name!: string;
        @Exclude() grade: string = 'basic';
      }
      const { patch, schema } = await serve(platform, { type: Change }, [
        transforming({ transformOptions: { exposeDefaultValues } }),
      ]);
      expect(await patch({})).toEqual({});
      expect(await patch({ in_stock: 0, name: 'Unnamed' })).toEqual({ stock: 0, name: 'Unnamed' });
      expect(await patch({ grade: 'gold' })).toEqual({});
      expect(defaultsIn(await schema('change'))).toEqual([]);
    },
  );

  it('follows discriminators, maps and recursion', async () => {
    class Power {
      @IsIn(['mains', 'battery']) kind!: string;
    }
    class Battery extends Power {
      override kind = 'battery';
      @IsInt() cells: number = 2;
      @IsInt() hours: number = 8;
    }
    const discriminator = { property: 'kind', subTypes: [{ name: 'battery', value: Battery }] };
    class Change {
      @IsOptional()
      @ValidateNested()
      @Type(() => Power, { discriminator, keepDiscriminatorProperty: true })
      power?: Power;
      @IsOptional() @ValidateNested() @Type(() => Size) sizes?: Map<string, Size>;
      @IsOptional() @ValidateNested() @Type(() => Change) spare?: object;
      @IsInt() stock: number = 0;
    }
    class Torch extends Change {
      @IsInt() id!: number;
    }
    const { patch, schema } = await serve(platform, { type: Change, resource: Torch });
    const sent = { power: { kind: 'battery', hours: 3 }, sizes: { packed: { width: 2 } }, spare: { spare: {} } };
    expect(await patch(sent)).toEqual(sent);
    expect(defaultsIn(await schema('change'))).toEqual([]);
  });

  it('keeps what a later pipe adds, unless the class has a default for it', async () => {
    const stamping = { transform: (value) => Object.assign(value, { updatedBy: 'dana', stock: 5 }) };
    const { patch } = await serve(platform, { body: Body(stamping) }, [transforming()]);
    expect(await patch({})).toEqual({ updatedBy: 'dana', notify: true });
  });

  it('keeps the values of a record that a pipe has loaded', async () => {
    const loading = { transform: (change) => Object.assign(new Lamp(), LAMP, { grade: 'gold' }, change) };
    const { patch } = await serve(platform, { type: Object, body: Body(loading) });
    expect(await patch({ name: 'Orb' })).toEqual({ ...LAMP, name: 'Orb', grade: 'gold' });
  });

  it('keeps what a pipe or a setter has moved', async () => {
    const unwrapping = { transform: ({ lamp, quantity }) => lamp ?? { stock: quantity } };
    const moved = await serve(platform, {}, [unwrapping, transforming()]);
    expect(await moved.patch({ lamp: { stock: 0 } })).toEqual({ stock: 0, notify: true });
    expect(await moved.patch({ quantity: 7 })).toEqual({ stock: 7, notify: true });
    expect(await moved.patch({ lamp: { name: 'Orb' } })).toEqual({ name: 'Orb', notify: true });

    class Change {
      @IsInt() stock: number = 0;
      @IsOptional() @IsInt() set dozens(dozens: number) {
        this.stock = dozens * 12;
      }
    }
    expect(await (await serve(platform, { type: Change })).patch({ dozens: 2 })).toEqual({ stock: 24 });
  });

  const zodChange = z
    .object({
      name: z.string(),
      stock: z.int().default(0),
      size: z.object({ width: z.int().optional(), unit: z.string().default('cm') }).readonly(),
      notify: z.boolean().default(true),
    })
    .partial();

  it.each([0, 1])('drops the defaults of a Standard Schema, behind %d pipes', async (count) => {
    const pipes = count ? [new StandardSchemaValidationPipe()] : [];
    const { patch, schema } = await serve(platform, { type: Object, body: Body({ schema: zodChange }) }, pipes);
    expect(await patch({ size: { width: 1 }, unknown: 0 })).toEqual({ size: { width: 1 }, notify: true });
    expect(await patch({ stock: 0 })).toEqual({ stock: 0, notify: true });
    expect(defaultsIn(await schema('lamps-update-body'))).toEqual(['notify']);
  });

  it('drops what a pipe adds to a body that nothing describes, and says so once', async () => {
    const parsing = { transform: (value) => zodChange.parse(value) };
    const { patch, logs } = await serve(platform, { type: Object, body: Body(parsing) });
    for (const name of ['Orb', 'Arc']) expect(await patch({ name })).toEqual({ name, notify: true });
    expect(logs.warn.filter((line) => /LampsController.update: .*"stock", which is dropped/.test(line))).toHaveLength(
      1,
    );
  });

  it('takes each item of a body that is a list for a patch', async () => {
    const body = Body(new ParseArrayPipe({ items: LampChange, whitelist: true }));
    const { patch, schema } = await serve(platform, { type: Array, body, path: 'all' });
    expect(await patch([{ name: 'Orb' }, { stock: 0 }])).toEqual([
      { name: 'Orb', notify: true },
      { stock: 0, notify: true },
    ]);
    expect(defaultsIn(await schema('lamp-change-list'))).toEqual(['count', 'notify']);
  });

  it.each<[string, Lamps, object, unknown, string[]]>([
    ['a default', { type: Number, body: Body('stock', new DefaultValuePipe(0)) }, {}, 'UNDEFINED', []],
    ['a sent value', { type: Number, body: Body('stock', new DefaultValuePipe(0)) }, { stock: 0 }, 0, []],
    ['an option', { type: Boolean, body: Body('notify', new DefaultValuePipe(true)) }, {}, true, ['notify']],
    ['an object', { type: Size, body: Body('size') }, { size: { width: 1 } }, { width: 1 }, []],
    ['a missing object', { type: Size, body: Body('size') }, {}, {}, []],
    [
      'a wrapper',
      { body: Body('lamp') },
      { lamp: { name: 'Orb' } },
      { name: 'Orb', notify: true },
      ['count', 'notify'],
    ],
  ])("treats @Body('key') alike: %s", async (_, given, sent, handled, defaults) => {
    const { patch, schema } = await serve(platform, given);
    expect(await patch(sent)).toEqual(handled);
    expect(defaultsIn(await schema('lamps-update-body'))).toEqual(defaults);
  });

  it('changes the member that its path names', async () => {
    const { patch } = await serve(platform, { type: Size, path: ':id/size' });
    expect(await patch({ width: 1 })).toEqual({ width: 1 });
  });

  it('gives the same body to a handler that reads the request', async () => {
    const { call, got } = await serve(platform, { type: Object, body: Req(), action: { body: LampChange } });
    await call('PATCH', '/lamps/1', { name: 'Orb' });
    expect(membersOf(got[0].body)).toEqual({ name: 'Orb', notify: true });
  });

  it('leaves a plain client alone, in one of two applications that share the controller', async () => {
    const { controller, got } = lamps();
    const controllers = [controller];
    const untouched = await start(platform, {
      controllers,
      hal: { plainJson: 'untouched' },
      prepare: (app) => app.useGlobalPipes(transforming()),
    });
    const unpiped = await start(platform, { controllers });

    await untouched.call('PATCH', '/lamps/1', { name: 'Orb' });
    await untouched.call('PATCH', '/lamps/1', { name: 'Orb' }, HAL);
    await unpiped.call('PATCH', '/lamps/1', { name: 'Orb' });

    expect(got[0]).toStrictEqual(plainToInstance(LampChange, { name: 'Orb' }));
    expect(got[0].stock).toBe(0);
    expect(membersOf(got.slice(1))).toEqual(Array(2).fill({ name: 'Orb', notify: true }));
    expect(got[2]).toBeInstanceOf(LampChange);
  });

  it('is narrowed as the handler gets it', async () => {
    const narrow = () => ({ properties: { stock: { minimum: 10 }, notify: { const: true } } });
    const { patch, call, get } = await serve(platform, { action: { narrow } });
    expect(await patch({ name: 'Orb' })).toEqual({ name: 'Orb', notify: true });
    expect((await call('PATCH', '/lamps/1', { stock: 0 })).status).toBe(400);

    const { body } = (await get('/lamps/1')).json._links.update;
    expect([body.required, defaultsIn(body)]).toEqual([undefined, ['count', 'notify']]);
  });

  it('leaves the other columns of a TypeORM entity', async () => {
    @Entity()
    class Shelf {
      @PrimaryColumn('integer') @IsInt() id!: number;
      @Column('text') @IsString() name!: string;
      @Column('integer') @IsInt() stock: number = 0;
      @Column('text') @Exclude() role: string = 'user';
    }
    class ShelfChange extends PartialType(Shelf) {}
    const database = await new DataSource({ type: 'sqljs', entities: [Shelf], synchronize: true }).initialize();
    const shelves = database.getRepository(Shelf);
    await shelves.insert({ ...LAMP, role: 'admin' });
    const { patch, got } = await serve(platform, { type: ShelfChange, resource: Shelf }, [transforming()]);

    await patch({ name: 'Orb' });
    await shelves.save(Object.assign(await shelves.findOneBy({ id: 1 }), got[0]));

    expect(await shelves.find()).toEqual([{ id: 1, name: 'Orb', stock: 40, role: 'admin' }]);
    await database.destroy();
  });

  it('marks only the sent paths of a Mongoose document', async () => {
    const odm = new mongoose.Mongoose();
    const model = odm.model('Lamp', new odm.Schema({ name: String, note: String, stock: Number }));
    const { patch, got } = await serve(platform);
    await patch({ name: 'Orb' });

    const document = Object.assign(model.hydrate({ _id: '0'.repeat(24), name: 'Arc', note: 'x', stock: 40 }), got[0]);
    expect(document.$getChanges()).toEqual({ $set: { name: 'Orb' } });
  });
});

describe.each(platforms)('a class that is the body of a POST, a PUT and a PATCH, on %s', (platform) => {
  @Hal(Lamp)
  @Controller('lamps')
  class Shared {
    @Get(':id') findOne() {
      return LAMP;
    }
    @Patch(':id') update(@Body() body: NewLamp) {
      return { ...LAMP, ...body };
    }
    @Put(':id') replace(@Body() body: NewLamp) {
      return { ...LAMP, ...body };
    }
    @Post() create(@Body() body: NewLamp) {
      return { ...LAMP, ...body };
    }
  }
  const open = (hal = {}) =>
    start(platform, { controllers: [Shared], hal: { formats: ['hal-forms', 'json-api', 'json-ld'], ...hal } });

  it('has its defaults in all but the PATCH', async () => {
    const { call } = await open();
    const stockAfter = async (method: string, url: string) => (await call(method, url, { name: 'Orb' })).json.stock;
    expect([
      await stockAfter('POST', '/lamps'),
      await stockAfter('PUT', '/lamps/1'),
      await stockAfter('PATCH', '/lamps/1'),
    ]).toEqual([0, 0, 40]);
  });

  it('shows them in all but the PATCH', async () => {
    const { get } = await open({ inline: true });
    const [all, ofNewItems] = [['count', 'stock', 'unit'], ['count']];
    const published = async (name: string) => defaultsIn((await get(`/schemas/1.0.0/${name}.json`)).json);
    for (const format of ['', '-json-api']) {
      expect([await published(`new-lamp${format}`), await published(`new-lamp-patch${format}`)]).toEqual([
        all,
        ofNewItems,
      ]);
    }
    const { replace, update } = (await get('/lamps/1')).json._links;
    expect([defaultsIn(replace), defaultsIn(update)]).toEqual([all, ofNewItems]);

    const forms = Object.values<any>(
      (await get('/lamps/1', { accept: 'application/prs.hal-forms+json' })).json._templates,
    );
    const stock = forms.map(({ method, properties }) => [
      method,
      properties.find(({ name }) => name === 'stock').value,
    ]);
    expect(Object.fromEntries(stock)).toEqual({ PUT: '0', PATCH: undefined });

    const { paths, components } = (await get('/openapi.json')).json;
    const { $ref } = paths['/lamps/{id}'].patch.requestBody.content['application/json'].schema;
    expect(defaultsIn(components.schemas[$ref.split('/').at(-1)])).toEqual(ofNewItems);
  });

  it('starts on a version that was frozen when they shared one schema', async () => {
    const { json: snapshot } = await (await open()).get('/schemas/1.0.0/_snapshot.json');
    const shared = (all: object) =>
      Object.fromEntries(Object.entries(all).filter(([name]) => !name.includes('-patch')));
    const rels = JSON.parse(JSON.stringify(snapshot.rels).replaceAll('lamp-patch', 'lamp'));
    const frozenSchemas = mkdtempSync(join(tmpdir(), 'halyard-'));
    try {
      freezeVersion(
        {
          ...snapshot,
          generation: 1,
          rels,
          schemas: shared(snapshot.schemas),
          contexts: shared(snapshot.contexts),
        },
        frozenSchemas,
      );
      const { get, call } = await open({ frozenSchemas });

      expect((await get('/lamps/1')).json._links.update.body.$ref).toMatch(/\/new-lamp\.json$/);
      expect((await call('PATCH', '/lamps/1', { name: 'Orb' })).json.stock).toBe(40);
    } finally {
      rmSync(frozenSchemas, { recursive: true });
    }
  });
});

it('names the schemas of one class after their handlers, where it patches resources with different members', async () => {
  class Change {
    @IsInt() stock: number = 0;
    @IsString() unit: string = 'cm';
  }
  @Hal(Lamp)
  @Controller('lamps')
  class Lamps {
    @Post() create(@Body() _body: Change) {}
    @Patch(':id') update(@Body() _body: Change) {}
    @Patch(':id/size') resize(@Body() _body: Change) {}
  }
  const { get } = await start('express', { controllers: [Lamps] });
  const { schemas } = (await get('/schemas/1.0.0/_snapshot.json')).json;
  expect(
    ['change', 'change-lamps-update', 'change-lamps-resize'].map((name) => defaultsIn(schemas[name].schema)),
  ).toEqual([['stock', 'unit'], ['unit'], []]);
});

import { Collection, Entity, ManyToOne, OneToMany, PrimaryKey, Property, ref, type Ref } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/postgresql';
import { Controller, Get, Injectable, Param, UseGuards } from '@nestjs/common';
import { Expose, Transform, Type } from 'class-transformer';
import { IsArray, IsInt, IsOptional, IsString } from 'class-validator';
import mongoose from 'mongoose';
import { Embedded, Hal, Related, Self } from 'nestjs-halyard';
import { linesWith, serving } from '../support/serving.js';
import { start, surroundings } from '../support/start.js';

@Entity()
class Quay {
  @PrimaryKey({ type: 'int' }) @IsInt() id!: number;
  @Property({ type: 'text' }) @IsString() name!: string;
  @OneToMany(() => Crane, 'quay') @Related('crane', () => Crane) cranes: Collection<Crane> = new Collection(this);
}
@Entity()
class Crane {
  @PrimaryKey({ type: 'int' }) @IsInt() id!: number;
  @Property({ type: 'int' }) @IsInt() tonnes!: number;
  @ManyToOne(() => Quay) @Related('served_quay', () => Quay) quay!: Quay;
}
const { em } = await MikroORM.init({
  entities: [Quay, Crane],
  dbName: 'unused',
  connect: false,
  allowGlobalContext: true,
});
const quay = em.create(Quay, { id: 1, name: 'North' }, { managed: true });
const south = em.create(Quay, { id: 3, name: 'South' });
const crane = em.create(Crane, { id: 2, tonnes: 40, quay: south });
const farQuay = em.getReference(Quay, 9);
const unloadedCranes = new Collection<Crane>(quay, undefined, false);
const loadedCranes = south.cranes;

const HEX = '00112233445566778899aabb';
const objectId = new mongoose.Types.ObjectId(HEX);
const pilot = mongoose
  .model('Pilot', new mongoose.Schema({ name: String, pin: String }))
  .hydrate({ _id: HEX, name: 'P', pin: 'SECRET' });
class Pilot {
  @IsString() id!: string;
  @IsString() name!: string;
}

const servers = [
  serving(Quay, 'quays', () => quay),
  serving(Crane, 'cranes', () => crane),
  serving(Pilot, 'pilots', () => pilot),
];

describe.each(surroundings)('references on %s', (platform) => {
  async function show(dto: any, held: unknown, { others = servers, checkResponses = true } = {}) {
    const controllers = [...others, serving(dto, 'calls', () => ({ id: 1, held }))];
    const api = await start(platform, {
      controllers,
      hal: { checkResponses, formats: ['json-api', 'json-ld', 'hal-forms'] },
    });
    api.logs.warn.length = 0;
    return { ...(await api.call('GET', '/calls/1')), logs: api.logs, api };
  }

  it.each([
    ['a key', 1, 1],
    ['the record', quay, 1],
    ['a reference that is not loaded', farQuay, 9],
    ['a Ref', ref(quay), 1],
    ['a Ref that is not loaded', ref(farQuay), 9],
    ['a promise of the record', Promise.resolve({ id: 1, name: 'SECRET' }), 1],
  ])('@Related gives the key and the link for %s', async (_name, held, key) => {
    class Call {
      @IsInt() id!: number;
      @IsInt() @Related('quay', () => Quay) held!: number;
    }
    const { json } = await show(Call, held);
    expect([json.held, json._links.quay.href]).toEqual([key, `/quays/${key}`]);
  });

  it('@Related sends keys where the property is typed as the entity or its collection', async () => {
    const api = await start(platform, {
      controllers: [
        serving(Crane, 'cranes', () => crane),
        serving(Quay, 'quays', () => ({ ...quay, cranes: loadedCranes })),
      ],
    });
    expect((await api.get('/cranes/2')).json).toMatchObject({ quay: 3, _links: { served_quay: { href: '/quays/3' } } });
    expect((await api.get('/quays/1')).json).toMatchObject({
      cranes: [2],
      _links: { crane: [{ href: '/cranes/2' }] },
    });
  });

  it('@Related takes the key that the target is served by, as its document shows it', async () => {
    class Berth {
      @Expose() @Transform(({ value }) => `b-${value}`) code!: string;
    }
    class Call {
      @IsInt() id!: number;
      @IsArray() @Related('berths', () => Berth) held!: string[];
    }
    const others = [serving(Berth, 'berths', undefined, {}, 'code')];
    const { json } = await show(Call, [{ id: 7, code: 3 }], { others });
    expect([json.held, json._links.berths[0].href]).toEqual([['b-3'], '/berths/b-3']);
    const { status, logs } = await show(Call, [farQuay], { others });
    expect([status, logs.error[0]]).toEqual([
      500,
      expect.stringMatching(/^Call.held: .*not loaded, and so has no code/),
    ]);
  });

  it.each([pilot, objectId])('@Related converts no Mongoose document to text (%#)', async (held) => {
    class Call {
      @IsInt() id!: number;
      @Type(() => String) @Related('pilot', () => Pilot) held!: string;
    }
    const { json } = await show(Call, held);
    expect([json.held, json._links.pilot.href]).toEqual([HEX, `/pilots/${HEX}`]);
  });

  it.each([
    ['a key', 9],
    ['a reference', farQuay],
    ['a Ref', ref(farQuay)],
    ['a record of which only the key is there', { id: 9, name: undefined }],
  ])('@Embedded gives the link alone for %s', async (_name, held) => {
    class Call {
      @IsInt() id!: number;
      @Embedded(() => Quay) held!: unknown;
    }
    const { json, api } = await show(Call, held);
    expect([json._links.held, json._embedded]).toEqual([{ href: '/quays/9' }, undefined]);
    const { data, included } = (await api.get('/calls/1', { accept: 'application/vnd.api+json' })).json;
    expect([data.relationships.held.data, included ?? []]).toEqual([{ type: 'quay', id: '9' }, []]);
  });

  it.each([
    ['ObjectIds', [objectId], [`/pilots/${HEX}`], undefined],
    ['some that are loaded', ['other', pilot], ['/pilots/other', `/pilots/${HEX}`], ['P']],
    ['none', [], [], []],
    ['a collection that is not loaded', unloadedCranes, undefined, undefined],
  ])('a list under @Embedded links all and embeds what is loaded: %s', async (_name, held, hrefs, names) => {
    class Call {
      @IsInt() id!: number;
      @Embedded(() => [Pilot]) held!: unknown;
    }
    const { json } = await show(Call, held);
    expect(json._links.held?.map(({ href }: any) => href)).toEqual(hrefs);
    expect(json._embedded?.held.map(({ name }: any) => name)).toEqual(names);
  });

  it('asks a listed guard about a reference, and no allow', async () => {
    @Injectable()
    class Gate {
      canActivate = (context: any) => context.switchToHttp().getRequest().params.id !== 'shut';
    }
    @Hal(Pilot)
    @Controller('pilots')
    class Pilots {
      @Get(':id') @UseGuards(Gate) @Self({ allow: ({ resource }) => resource.name.length > 0 }) findOne(
        @Param('id') _id: string,
      ) {}
    }
    class Call {
      @IsInt() id!: number;
      @Embedded(() => [Pilot]) held!: unknown;
    }
    const calls = serving(Call, 'calls', () => ({ id: 1, held: ['open', 'shut'] }));
    const api = await start(platform, { controllers: [Pilots, calls], hal: { linkGuards: [Gate] } });
    expect((await api.get('/calls/1')).json._links.held).toEqual([{ href: '/pilots/open' }]);
  });

  it('makes no link from an ObjectId to a resource that is served by another key', async () => {
    class Call {
      @IsInt() id!: number;
      @Embedded(() => Pilot) held!: unknown;
    }
    const { json, logs } = await show(Call, objectId, { others: [serving(Pilot, 'pilots', undefined, {}, 'name')] });
    expect([json._links.held, linesWith(logs.warn, 'Call.held: it is not populated').length]).toEqual([undefined, 1]);
  });

  it('leaves a collection out until it is loaded, and logs that its schema requires it', async () => {
    class Call {
      @IsInt() id!: number;
      @IsArray() @Type(() => Crane) held!: Crane[];
    }
    expect((await show(Call, loadedCranes)).json.held).toEqual([{ id: 2, tonnes: 40, quay: 3 }]);
    const { json, logs } = await show(Call, unloadedCranes, { checkResponses: false });
    expect([json.held, linesWith(logs.warn, 'Call.held: it is not loaded').length]).toEqual([undefined, 1]);
  });

  it.each([
    [9, 9],
    [objectId, HEX],
    [ref(farQuay), { id: 9 }],
  ])('logs a reference where @Type declares a record (%#)', async (held, sent) => {
    class Call {
      @IsInt() id!: number;
      @Type(() => Quay) held!: Ref<Quay>;
    }
    const { json, logs } = await show(Call, held, { checkResponses: false });
    expect([json.held, linesWith(logs.warn, 'Call.held: it holds a reference').length]).toEqual([sent, 1]);
  });

  it.each([
    ['a document', pilot],
    ['a row', { pin: 'SECRET' }],
    ['a list of rows', [{ pin: 'SECRET' }]],
    ['a Map', new Map([['pin', 'SECRET']])],
    ['a Ref', ref(quay)],
    ['a promise of a row', Promise.resolve({ pin: 'SECRET' })],
  ])('refuses %s where a scalar is declared', async (_name, held) => {
    class Call {
      @IsInt() id!: number;
      @IsOptional() @IsString() held!: string | null;
    }
    class Converted {
      @IsInt() id!: number;
      @Type(() => String) held!: string;
    }
    for (const dto of [Call, Converted]) {
      const { status, text, logs } = await show(dto, held, { checkResponses: false });
      expect([status, logs.error[0]]).toEqual([
        500,
        expect.stringContaining(`${dto.name}.held: it is declared as a string`),
      ]);
      expect(text + logs.error.join()).not.toContain('SECRET');
    }
  });

  it.each([
    ['a lean row', { _id: objectId, name: 'SECRET' }, /it gave a row that has _id and no id .*Drop lean/],
    ['a row without its key', { name: 'SECRET' }, /it gave a record that has no id .*select id/],
    ['an ObjectId', objectId, /it gave a reference that is not loaded where a Pilot/],
    ['a Ref that is not loaded', ref(farQuay), /it gave a reference that is not loaded where a Pilot/],
    ['a collection that is not loaded', unloadedCranes, /it gave a collection that is not loaded/],
  ])('names the cause where a handler gives %s', async (_name, result, logged) => {
    const api = await start(platform, { controllers: [serving(Pilot, 'pilots', () => result)] });
    expect((await api.call('GET', '/pilots/1')).status).toBe(500);
    expect(api.logs.error[0]).toMatch(logged);
    expect(api.logs.error[0]).not.toMatch(/@Returns|unwrap|SECRET/);
  });

  it('names the property that embeds a row without a key', async () => {
    class Call {
      @IsInt() id!: number;
      @Embedded(() => Pilot) held!: unknown;
    }
    expect((await show(Call, { _id: objectId, name: 'P' })).logs.error[0]).toMatch(
      /Call.held holds a row that has _id and no id/,
    );
  });

  it('takes a Ref and a Collection as a result', async () => {
    @Hal(Crane)
    @Controller('cranes')
    class Cranes {
      @Get() findAll() {
        return loadedCranes;
      }
      @Get(':id') @Self({ allow: ({ resource }) => resource instanceof Crane }) findOne() {
        return ref(crane);
      }
    }
    const api = await start(platform, { controllers: [Cranes, servers[0]] });
    expect((await api.call('GET', '/cranes')).json._embedded.item).toMatchObject([{ tonnes: 40 }]);
    expect((await api.call('GET', '/cranes/2')).json.tonnes).toBe(40);
  });

  it('refuses bytes as a key, until they have a text', async () => {
    class Seal {
      @Expose() id!: Buffer;
    }
    class HexSeal {
      @Expose() @Transform(({ value }) => value.toString('hex')) id!: Buffer;
    }
    const find = () => ({ id: Buffer.from([255, 1]) });
    const api = await start(platform, { controllers: [serving(Seal, 'seals', find), serving(HexSeal, 'hex', find)] });
    expect((await api.call('GET', '/hex/1')).json).toMatchObject({
      id: 'ff01',
      _links: { self: { href: '/hex/ff01' } },
    });
    expect((await api.call('GET', '/seals/1')).status).toBe(500);
    expect(api.logs.error[0]).toMatch(/^Seal.id: .*holds bytes.*@Transform/);
  });
});

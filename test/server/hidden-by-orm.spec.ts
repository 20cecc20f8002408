import { BaseEntity, Entity, PrimaryKey, Property, wrap } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/postgresql';
import { Controller, Get } from '@nestjs/common';
import { OmitType, PickType } from '@nestjs/mapped-types';
import { Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import { Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { IsArray, IsInt, IsObject, IsOptional, IsString } from 'class-validator';
import mongoose from 'mongoose';
import { Embedded, Hal } from 'nestjs-halyard';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { linesWith, serving } from '../support/serving.js';
import { platforms, start } from '../support/start.js';

const row = { id: 1, name: 'Open', email: 'SECRET', motto: 'Exposed' };
const hide = ({ email: _email, motto: _motto, ...rest }: any) => rest;

async function mikro<T extends object>(entity: new () => T) {
  const { em } = await MikroORM.init({
    entities: [entity],
    dbName: 'unused',
    connect: false,
    allowGlobalContext: true,
  });
  return [entity, em.create(entity, row as any)] as const;
}

const ENTITIES: Record<string, () => Promise<readonly [any, object]> | readonly [any, object]> = {
  'a toJSON of its own'() {
    class Sailor {
      @IsInt() id!: number;
      @IsString() name!: string;
      @IsString() email!: string;
      @Expose() motto!: string;
      toJSON() {
        return hide(this);
      }
    }
    return [Sailor, Object.assign(new Sailor(), row)];
  },
  async 'a toJSON of its own, for a plain row'() {
    return [(await ENTITIES['a toJSON of its own']())[0], row];
  },
  "MikroORM's hidden"() {
    @Entity()
    class Rigger extends BaseEntity {
      @PrimaryKey({ type: 'int' }) @IsInt() id!: number;
      @Property({ type: 'text', serializedName: 'alias' }) @IsString() name!: string;
      @Property({ type: 'text', hidden: true }) @IsString() email!: string;
      @Property({ type: 'text', hidden: true }) @Expose() motto!: string;
    }
    return mikro(Rigger);
  },
  "a MikroORM entity's toJSON"() {
    @Entity()
    class Stoker {
      @PrimaryKey({ type: 'int' }) @IsInt() id!: number;
      @Property({ type: 'text', serializedName: 'alias' }) @IsString() name!: string;
      @Property({ type: 'text' }) @IsString() email!: string;
      @Property({ type: 'text' }) @Expose() motto!: string;
      toJSON() {
        return hide(wrap(this).toObject());
      }
    }
    return mikro(Stoker);
  },
  "a Sequelize model's toJSON"() {
    class Purser extends Model {
      @IsInt() declare id: number;
      @IsString() declare name: string;
      @IsString() declare email: string;
      @Expose() declare motto: string;
      override toJSON() {
        return hide(this.get());
      }
    }
    const columns = { email: DataTypes.TEXT, motto: DataTypes.TEXT };
    Purser.init(columns, { sequelize: new Sequelize({ dialect: 'postgres' }) });
    // What is no column is not the ORM's to hide.
    return [Purser, Object.assign(Purser.build(row), { name: 'Open' })];
  },
  "a Mongoose schema's transform"() {
    @Schema({ toJSON: { transform: (_document: unknown, json: object) => hide(json) } })
    class Cook {
      @Prop() @IsInt() id!: number;
      @Prop({ get: (name: string) => name.trim() }) @IsString() name!: string;
      @Prop() @IsString() email!: string;
      @Prop() @Expose() motto!: string;
    }
    const model = new mongoose.Mongoose().model('galley-crew', SchemaFactory.createForClass(Cook));
    return [Cook, model.hydrate({ ...row, name: ' Open ' })];
  },
};

describe.each(platforms)('what an ORM hides, on %s', (platform) => {
  describe.each(Object.keys(ENTITIES))('by %s', (way) => {
    it('is left out wherever the record stands, with one line in the log, and the schema holds', async () => {
      const [dto, record] = await ENTITIES[way]();
      class Crew {
        @IsInt() id!: number;
        @Embedded(() => [dto]) embedded!: unknown[];
        @Type(() => dto) nested!: unknown;
      }
      const crew = { id: 1, embedded: [record], nested: record };
      const api = await start(platform, {
        controllers: [serving(dto, 'hands', () => record), serving(Crew, 'crews', () => crew)],
      });
      const [one, all] = [await api.get('/hands/1'), await api.get('/crews/1')];
      for (const shown of [one.json, all.json._embedded.embedded[0], all.json.nested])
        expect(shown).toMatchObject({ id: 1, name: 'Open', motto: 'Exposed' });
      expect(one.text + all.text).not.toContain('SECRET');
      expect(linesWith(api.logs.warn, 'is not sent, because')).toEqual([expect.stringContaining(`${dto.name}.email`)]);
    });

    it('is sent by a class that the ORM does not map', async () => {
      const [, record] = await ENTITIES[way]();
      class Account {
        @IsInt() id!: number;
        @IsString() email!: string;
      }
      const api = await start(platform, { controllers: [serving(Account, 'accounts', () => record)] });
      expect((await api.get('/accounts/1')).json.email).toBe('SECRET');
    });
  });

  it("follows a toJSON that goes by each record's present data, or masks", async () => {
    class Guest {
      @IsInt() id!: number;
      @IsOptional() @IsString() phone = '5550100';
      @IsString() card = '12345678';
      isPublic = true;
      toJSON() {
        return { id: this.id, phone: this.isPublic ? this.phone : null, card: `**${this.card.slice(-2)}` };
      }
    }
    const guest = Object.assign(new Guest(), { id: 1 });
    const api = await start(platform, { controllers: [serving(Guest, 'guests', () => guest)] });
    expect((await api.get('/guests/1')).json).toMatchObject({ phone: '5550100', card: '**78' });
    guest.isPublic = false;
    expect((await api.get('/guests/1')).json).not.toHaveProperty('phone');
  });

  const shownOf = async (dto: any, record: object, checkResponses = true) =>
    (
      await (
        await start(platform, { controllers: [serving(dto, 'hands', () => record)], hal: { checkResponses } })
      ).get('/hands/1')
    ).json;

  it('leaves the record whole where toJSON deletes from it, and follows it into a JSON column', async () => {
    class Mate extends Model {
      @IsInt() declare id: number;
      @IsString() declare password: string;
      @IsObject() declare settings: object;
      override toJSON() {
        const values = this.get();
        delete values.password;
        delete values.settings.key;
        return values;
      }
    }
    Mate.init(
      { password: DataTypes.TEXT, settings: DataTypes.JSONB },
      { sequelize: new Sequelize({ dialect: 'postgres' }) },
    );
    const stored = () => ({ id: 1, password: 'SECRET', settings: { key: 'SECRET', theme: 'dark' } });
    const mate = Mate.build(stored());
    const api = await start(platform, { controllers: [serving(Mate, 'hands', () => mate)] });
    const { json, text } = await api.get('/hands/1');
    expect([json.settings, text.includes('SECRET'), mate.get()]).toEqual([{ theme: 'dark' }, false, stored()]);
    expect(linesWith(api.logs.warn, 'dataValues')).toEqual([]);
  });

  it('follows a Mongoose transform into subdocuments, lists and numbers', async () => {
    @Schema({ _id: false })
    class Door {
      @Prop() @IsString() street!: string;
      @Prop() @IsOptional() @IsString() code?: string;
    }
    const door = SchemaFactory.createForClass(Door);
    function transform(_document: unknown, json: any) {
      for (const each of [json.door, ...json.doors]) delete each.code;
      return { ...json, pin: '****', tokens: json.tokens.map(() => '***'), wage: `${json.wage}`, age: `${json.age}` };
    }
    @Schema({ toJSON: { transform } })
    class Lodger {
      @Prop() @IsInt() id!: number;
      @Prop({ type: door }) @Type(() => Door) door!: Door;
      @Prop({ type: [door] }) @IsArray() doors!: object[];
      @Prop() @IsInt() pin!: number;
      @Prop() @IsInt() age!: number;
      @Prop([String]) @IsString({ each: true }) tokens!: string[];
      @Prop({ type: mongoose.Schema.Types.Decimal128 }) @IsString() wage!: string;
    }
    const home = { street: 'Quay', code: 'SECRET' };
    const lodger = new mongoose.Mongoose()
      .model('Lodger', SchemaFactory.createForClass(Lodger))
      .hydrate({ id: 1, door: home, doors: [home], pin: 1234, age: 40, tokens: ['SECRET'], wage: '1.50' });
    const { $schema: _schema, _links, ...shown } = await shownOf(Lodger, lodger);
    expect(shown).toEqual({
      id: 1,
      door: { street: 'Quay' },
      doors: [{ street: 'Quay' }],
      age: 40,
      tokens: ['***'],
      wage: '1.50',
    });
  });

  it("follows MikroORM's serializer", async () => {
    @Entity()
    class Bosun {
      @PrimaryKey({ type: 'int' }) @IsInt() id!: number;
      @Property({ type: 'text', serializer: (name) => `${name[0]}.` }) @IsString() name!: string;
      @Property({ type: 'text', serializer: () => undefined }) @IsString() email!: string;
    }
    const json = await shownOf(...(await mikro(Bosun)));
    expect([json.name, json.email]).toEqual(['O.', undefined]);
  });

  it('runs a @Transform once where toJSON runs it too', async () => {
    class Pilot {
      @IsInt() id = 1;
      @IsString() @Transform(({ value }) => `/photos/${value}`) photo = 'a.png';
      toJSON() {
        return instanceToPlain(this);
      }
    }
    expect((await shownOf(Pilot, new Pilot())).photo).toBe('/photos/a.png');
  });

  it.each(Object.keys(ENTITIES))(
    'is left out by an OmitType of the entity, and sent by a PickType: %s',
    async (way) => {
      const [dto, record] = await ENTITIES[way]();
      class Rest extends OmitType(dto, ['name']) {}
      class Picked extends PickType(dto, ['id', 'email']) {}
      expect([(await shownOf(Rest, record)).email, (await shownOf(Picked, record)).email]).toEqual([
        undefined,
        'SECRET',
      ]);
    },
  );

  it('sends nothing where toJSON throws', async () => {
    class Stowaway {
      @IsInt() id = 1;
      toJSON() {
        throw new Error('roles are not loaded');
      }
    }
    const api = await start(platform, { controllers: [serving(Stowaway, 'stowaways', () => new Stowaway())] });
    expect((await api.get('/stowaways/1')).status).toBe(500);
    expect(api.logs.error[0]).toMatch(/^Stowaway: its toJSON threw "roles are not loaded"/);
  });
});

describe("a plain row, and its class's toJSON", () => {
  async function sent(toJSON: (this: any) => object) {
    class Account {
      @IsInt() id!: number;
      @IsString() password!: string;
      publicPart() {
        return { id: this.id };
      }
      toJSON() {
        return toJSON.call(this);
      }
    }
    @Hal(Account)
    @Controller('accounts')
    class Accounts {
      @Get(':id') findOne() {
        return { id: 1, password: 'SECRET' };
      }
    }
    const api = await start('express', { controllers: [Accounts] });
    return { json: (await api.get('/accounts/1')).json, warnings: api.logs.warn.join() };
  }

  it('hides what that hides by way of another method', async () => {
    const { json } = await sent(function () {
      return this.publicPart();
    });
    expect([json.id, json.password]).toEqual([1, undefined]);
  });

  it('is logged where that cannot be asked', async () => {
    const { warnings } = await sent(function () {
      return { id: this.loaded.id };
    });
    expect(warnings).toContain('Account: its toJSON throws on a plain object');
  });
});

import { jest } from '@jest/globals';
import { Logger } from '@nestjs/common';
import { OmitType } from '@nestjs/mapped-types';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { Allow, IsInt, IsString } from 'class-validator';
import { recordFact, shapeOf, type SerializationOptions } from '../../../schema/index.js';
import { bytesIn, type Span } from './output.js';
import { plainProperties } from './plain-properties.js';
import { writtenProperties } from './written-properties.js';

/** What both writers send, having checked that they agree. */
async function sent(dto: any, source: object, options?: SerializationOptions): Promise<any> {
  const shape = shapeOf(dto, options);
  const plain = await plainProperties(shape, source);
  expect(`{${String(bytesIn(await writtenProperties(shape, source))).slice(1)}}`).toBe(JSON.stringify(plain));
  return plain;
}
const make = <T extends object>(dto: new () => T, values: object): T => Object.assign(new dto(), values);
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));
const soon = <T>(value: T) => new Promise<T>((resolve) => setImmediate(resolve, value));

class Account {
  @IsString() name!: string;
  @IsString() @Exclude() password!: string;
}
const row = () => ({ name: 'Ann', password: 'SECRET' });
class Box {
  @Allow() value: unknown;
}
const boxed = async (value: unknown, options?: SerializationOptions) => (await sent(Box, { value }, options)).value;

describe('like class-transformer', () => {
  class Pet {
    @Expose() name!: string;
  }
  class Cat extends Pet {
    @Expose() lives!: number;
  }
  class Dog extends Pet {
    @Expose() @Transform(({ value }) => !value) loud!: boolean;
  }
  const discriminator = {
    property: 'kind',
    subTypes: [
      { name: 'cat', value: Cat },
      { name: 'dog', value: Dog },
    ],
  };
  class Base {
    @Expose() @Transform(({ value }) => `${value}1`) @Transform(({ value }) => `${value}2`) chain!: string;
  }
  class Everything extends Base {
    @Transform(({ value }) => `${value}3`) declare chain: string;
    @IsInt() id!: number;
    @Expose({ name: 'first_name' }) firstName!: string;
    @Expose({ name: 'in_only', toClassOnly: true }) inOnly!: string;
    @Expose({ groups: ['admin'] }) salary!: number;
    @Expose({ groups: [] }) ungrouped!: number;
    @Expose({ since: 2, until: 3 }) novelty!: string;
    @Exclude({ toPlainOnly: true }) pin!: string;
    @Exclude({ toClassOnly: true }) role!: string;
    @Expose() @Transform(({ value }) => value * 2, { toClassOnly: true }) incoming!: number;
    @Expose() @Transform(({ value }) => value * 2, { toPlainOnly: true, groups: ['admin'], since: 2 }) out!: number;
    @Expose() @Transform(({ obj, key, type }) => [obj.id, key, type]) told: unknown;
    @Expose() _internal!: string;
    @Expose() @Type(() => Number) price!: number;
    @Expose() @Type(() => String) codes!: string[];
    @Expose() @Type(() => Date) since!: Date;
    @Expose() @Type(() => Pet) byName!: Map<string, Pet>;
    @Expose() tags!: Set<string>;
    @Expose() bytes!: Buffer;
    @Expose() settings!: object;
    @Expose() @Type(() => Pet, { discriminator }) pets!: Pet[];
    @Expose() @Type((help) => (help!.object.id === 1 ? Cat : Pet)) favourite: unknown;
    @Expose() arrow = () => this.id + 1;
    @IsInt() get unexposed() {
      return 1;
    }
    @Expose() get greeting() {
      return `Hello, ${this.firstName}`;
    }
    @Expose({ name: 'shout' }) shouted() {
      return this.greeting.toUpperCase();
    }
  }
  const everything = () =>
    make(Everything, {
      ...{ chain: 'c', id: 1, firstName: 'Ann', inOnly: 'i', salary: 9, ungrouped: 1, novelty: 'n', pin: 'p' },
      ...{ role: 'r', incoming: 1, out: 1, _internal: 'i', price: '12.50', codes: [1, 2], since: '2020-01-02' },
      byName: new Map([['_tom', make(Pet, { name: 'Tom' })]]),
      tags: new Set(['a']),
      bytes: Buffer.from('hi'),
      settings: { _debug: true, at: new Date(0), deep: [{ owner: make(Account, row()) }] },
      pets: [make(Cat, { name: 'Tom', lives: 9 }), make(Dog, { name: 'Rex', loud: true })],
      favourite: { name: 'Tom', lives: 9 },
    });

  it.each<SerializationOptions>([
    {},
    { groups: ['admin'] },
    { groups: ['other'] },
    { version: 1, groups: ['admin'] },
    { version: 2, groups: ['admin'] },
    { version: 3 },
    { strategy: 'excludeAll' },
    { excludeExtraneousValues: true },
    { excludePrefixes: ['_', 'first'] },
  ])('with %j', async (options) => {
    expect(await sent(Everything, everything(), options)).toEqual(asJson(instanceToPlain(everything(), options)));
  });

  it('but for a plain object too', async () => {
    const { pets, ...rest } = everything();
    const plain = {
      ...rest,
      pets: [
        { kind: 'cat', ...pets[0] },
        { kind: 'dog', ...pets[1] },
      ],
    };
    expect(await sent(Everything, plain)).toEqual(asJson(instanceToPlain(everything())));
  });

  it('with the type option', async () => {
    class View {
      @Expose({ name: '_id' }) id!: string;
      @Expose() @Transform(({ obj }) => obj.team.name, { toClassOnly: true }) teamName!: string;
      @Expose() @Exclude({ toClassOnly: true }) role!: string;
      @IsString() email!: string;
    }
    const options = { type: View, excludeExtraneousValues: true };
    const source = { _id: 'a', team: { name: 'Red' }, role: 'SECRET', email: 'SECRET' };
    const expected = asJson(instanceToPlain(plainToInstance(View, source, options), options));
    expect(await sent(View, source, options)).toEqual(expected);
    expect(expected).toEqual({ _id: 'a', teamName: 'Red' });

    class Wider {
      @Expose() teamName!: string;
      @Expose() email!: string;
    }
    expect(await sent(Wider, source, options)).toEqual({ teamName: 'Red' });
  });
});

describe('what is excluded stays in', () => {
  it('on plain objects, at any depth', async () => {
    class Team {
      @Type(() => Account) members!: Account[];
      @Allow() owner!: Account;
      @ApiProperty({ type: () => [Account] }) guests: unknown;
      @Type(() => Account) byRole!: Map<string, Account>;
      @Type(() => Account) linked: unknown;
    }
    class Collection {
      *[Symbol.iterator]() {
        yield row();
      }
    }
    const ann = { name: 'Ann' };
    const team = { members: [[row()]], owner: row(), guests: new Set([row()]), byRole: { a: row() }, extra: 1 };
    expect(await sent(Team, { ...team, linked: new Collection() })).toEqual({
      ...{ members: [[ann]], owner: ann, guests: [ann], byRole: { a: ann }, linked: [ann] },
    });
  });

  it('in untyped values', async () => {
    const value = [new Map([[1, { owner: make(Account, row()) }]])];
    expect(await boxed(value)).toEqual([{ 1: { owner: { name: 'Ann' } } }]);
  });

  it('when a subclass or an entity hides or masks what the declared class shows', async () => {
    class Place {
      @IsString() city!: string;
      @IsString() street!: string;
    }
    class Profile {
      @IsString() name!: string;
      @IsString() email!: string;
      @IsString() card!: string;
      @Allow() place!: Place;
      @Allow() extra: unknown;
    }
    class Private extends Profile {
      @Exclude() declare email: string;
    }
    class Street {
      @Exclude() street!: string;
    }
    class Entity {
      @Expose({ groups: ['admin'] }) email!: string;
      @Transform(({ value }) => value.slice(-2)) card!: string;
      @Type(() => Street) place!: Street;
      @Type(() => Account) extra!: Account;
    }
    class Team {
      @Type(() => Profile) members!: Profile[];
    }
    const values = { name: 'Ann', email: 'e', card: '1234', place: { city: 'Oslo', street: 's' } };
    const entity = make(Entity, { ...values, extra: row() });
    const masked = { name: 'Ann', card: '34', place: { city: 'Oslo' }, extra: { name: 'Ann' } };
    expect((await sent(Team, { members: [values, make(Private, values), entity, values] })).members).toEqual([
      ...[values, { ...values, email: undefined }, masked, values],
    ]);
    expect(await sent(Profile, entity, { groups: ['admin'] })).toEqual({ ...masked, email: 'e' });
    expect(await sent(Profile, make(Private, { email: 'e', constructor: Profile }))).toEqual({});

    const email = shapeOf(Profile).fields[1];
    expect([email.read(values), email.read(entity)]).toEqual(['e', undefined]);
  });

  it("under a class's @Exclude, which is inherited", async () => {
    @Exclude()
    class Closed {
      @Expose() name!: string;
    }
    class Child extends Closed {
      @IsString() password!: string;
    }
    class Open {
      @IsString() name!: string;
      @Transform(({ obj }) => obj.password) password!: string;
      @Expose() get initial() {
        return this.name[0];
      }
    }
    expect(await sent(Child, row())).toEqual({ name: 'Ann' });
    expect(await sent(Open, make(Child, row()))).toEqual({ name: 'Ann', initial: 'A' });
  });

  it('when an instance declares nothing, with one warning', async () => {
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation(() => undefined);
    let constructed = 0;
    class Row {
      serial = ++constructed;
    }
    expect(await boxed([make(Row, row()), make(Row, row())])).toEqual([{}, {}]);
    expect(constructed).toBe(2);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/instance of Row went out as \{\}.*@Expose/)]]);
    warn.mockRestore();
  });

  it('when a discriminator matches nothing', async () => {
    class Holder {
      @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'a', value: Account }] } })
      held: unknown;
    }
    expect(
      await sent(Holder, {
        held: [
          { kind: 'b', ...row() },
          { kind: 'a', ...row() },
        ],
      }),
    ).toEqual({
      held: [{}, { name: 'Ann', kind: 'a' }],
    });
  });
});

describe('sources', () => {
  it('may keep their data behind getters, as Mongoose documents do', async () => {
    class ObjectId {
      _bsontype = 'ObjectId';
      toJSON() {
        return 'abc';
      }
    }
    class Model {
      #data = { name: 'Ann', id: new ObjectId() };
      get name() {
        return this.#data.name;
      }
      get id() {
        return this.#data.id;
      }
      get owner() {
        return this.#data.id;
      }
      toJSON = row;
    }
    class User {
      @Allow() id!: ObjectId;
      @IsString() name!: string;
      @Allow() owner!: Account;
      @Expose() get length() {
        return this.name.length;
      }
    }
    const options = { excludePrefixes: ['_'] };
    expect(await sent(User, new Model(), options)).toEqual({ id: 'abc', name: 'Ann', owner: 'abc', length: 3 });
  });

  it('go through a transform once when a mapped type shares it', async () => {
    class Price {
      @Transform(({ value }) => value / 100) cents!: number;
      @IsInt() cost!: number;
    }
    expect(await sent(OmitType(Price, ['cost']), make(Price, { cents: 250, cost: 1 }))).toEqual({ cents: 2.5 });
  });

  it("are converted by their own class's @Type, and typed by targetMaps", async () => {
    class Product {
      @IsInt() price!: number;
      @Allow() seller: unknown;
    }
    class Entity {
      @Type(() => Number) price!: string;
    }
    const targetMaps = [{ target: Entity, properties: { seller: Account } }];
    const source = make(Entity, { price: '12', seller: row() });
    expect(await sent(Product, source, { targetMaps })).toEqual({ price: 12, seller: { name: 'Ann' } });
  });

  it('keep embedded resources out, except in nested objects', async () => {
    class Line {
      @IsInt() id!: number;
      @recordFact('embedded', { target: () => Account }) seller: unknown;
      @Type(() => Line) parts?: Line[];
    }
    expect(await sent(Line, { id: 1, seller: row(), parts: [{ id: 2, seller: row() }] })).toEqual({
      id: 1,
      parts: [{ id: 2, seller: { name: 'Ann' } }],
    });
  });
});

describe('odd values', () => {
  it.each([
    [NaN, null],
    [-0, 0],
    [2n ** 70n, '1180591620717411303424'],
    [new Date(NaN), null],
    [new Date(-1), '1969-12-31T23:59:59.999Z'],
    [new URL('http://localhost/a'), 'http://localhost/a'],
    [Object(5), 5],
    [Uint8Array.of(1, 2), [1, 2]],
    [() => 1, undefined],
    [
      [Symbol('s'), undefined, () => 1],
      [null, null, null],
    ],
    [
      {
        a: 1,
        toJSON() {
          return { ...this };
        },
      },
      { a: 1 },
    ],
  ])('%p goes out as %p', async (value, expected) => {
    expect(await boxed(value)).toEqual(expected);
  });

  it('keeps __proto__ as data', async () => {
    const value = await boxed(JSON.parse('{"__proto__":{"admin":true}}'));
    expect([Object.keys(value), value.admin]).toEqual([['__proto__'], undefined]);
  });

  it('escapes names and lone surrogates', () => {
    class Odd {
      @Expose({ name: '"]; throw 1; `${\\\u2028' }) text!: string;
    }
    expect(String(bytesIn(writtenProperties(shapeOf(Odd), { text: '\ud800😀' }) as Span))).toBe(
      ',"\\"]; throw 1; `${\\\\\u2028":"\\ud800😀"',
    );
  });

  it('leaves out a back-reference, but not a repeat or a finite view', async () => {
    class Summary {
      @IsInt() id!: number;
    }
    class Node {
      @IsInt() id!: number;
      @Type(() => Node) parent?: Node;
      @Type(() => Node) children?: Node[];
      @Type(() => Summary) top?: Summary;
      @Allow() meta: unknown;
    }
    const root: any = { id: 1, password: 'SECRET' };
    const child = { id: 2, parent: root, top: root, meta: { root } };
    root.children = [child, child, root];
    const written = { id: 2, top: { id: 1 }, meta: {} };
    expect(await sent(Node, root)).toEqual({ id: 1, children: [written, written, null] });
  });
});

describe('promises', () => {
  class Photo {
    @Transform(({ value }) => soon(value)) @Transform(({ value }) => value && `${value}?signed`) url?: string;
    @IsInt() width?: number;
  }
  class Album {
    @Type(() => Photo) photos!: Photo[];
    @IsString() title!: string;
    @Expose() get count() {
      return soon(this.photos.length);
    }
  }

  it('are awaited in place', async () => {
    const photos = [{ url: 'a', width: 1 }, { url: undefined, width: 2 }, { url: undefined }, soon({ width: 3 })];
    expect(JSON.stringify(await sent(Album, { photos, title: 't' }))).toBe(
      '{"photos":[{"url":"a?signed","width":1},{"width":2},{},{"width":3}],"title":"t","count":4}',
    );
  });

  it('are made only where there is one', () => {
    expect(plainProperties(shapeOf(Account), row())).toEqual({ name: 'Ann' });
    expect(String(bytesIn(writtenProperties(shapeOf(Account), row()) as Span))).toBe(',"name":"Ann"');
    expect(String(bytesIn(writtenProperties(shapeOf(Account), {}) as Span))).toBe('');
  });
});

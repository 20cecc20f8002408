import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { randomUUID } from 'node:crypto';
import { compile, STRICT, verdictOn } from '../../../test/support/pipe-oracle.js';
import type { Class } from '../class.js';
import { hasRules, inputFields, inputSchema, type ValidationOptions } from './index.js';

const schemaOf = (dto: Class, ...validations: ValidationOptions[]) =>
  inputSchema(dto, { validations: validations.length ? validations : [STRICT] });

/** Both the pipes and the schema accept each of `good`, and refuse each of `bad`. */
async function expectAgreement(dto: Class, good: object[], bad: object[], validations: ValidationOptions[] = [STRICT]) {
  const accepts = compile(inputSchema(dto, { validations }));
  for (const body of [...good, ...bad]) {
    const expected = good.includes(body);
    const { accepted } = await verdictOn(dto, body, validations);
    expect({ body, server: accepted, schema: accepts(body) }).toEqual({ body, server: expected, schema: expected });
  }
}

class Address {
  @v.IsString() @v.IsNotEmpty() street!: string;
  @Expose({ name: 'country_code' }) @v.IsISO31661Alpha2() country!: string;
}
class Line {
  @v.Matches(/^sku-\d+$/i) sku!: string;
  @v.IsInt() @v.Min(1) @v.Max(99) quantity: number = 1;
}
class NewOrderDto {
  @v.IsEmail() email!: string;
  @v.ArrayNotEmpty() @v.ArrayUnique() @v.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @v.IsOptional() @v.ValidateNested() @Type(() => Address) shipTo?: Address | null;
  @v.IsOptional() @v.IsArray() @v.ArrayUnique() @v.IsIn(['gift', 'rush'], { each: true }) flags?: string[];
}
const order = { email: 'ann@example.com', lines: [{ sku: 'SKU-1' }] };

describe('the schema of a body', () => {
  it('reads as a person would write it', () => {
    expect(schemaOf(OmitType(NewOrderDto, ['shipTo'] as const))).toEqual({
      title: expect.any(String),
      type: 'object',
      properties: {
        email: { type: 'string', format: 'email' },
        lines: {
          type: 'array',
          minItems: 1,
          items: {
            type: 'object',
            properties: {
              sku: { type: 'string', pattern: '^[Ss][Kk][Uu]-\\d+$' },
              quantity: { type: 'integer', minimum: 1, maximum: 99, default: 1 },
            },
            required: ['sku'],
            additionalProperties: false,
          },
        },
        flags: { type: ['array', 'null'], uniqueItems: true, items: { type: 'string', enum: ['gift', 'rush'] } },
      },
      required: ['email', 'lines'],
      additionalProperties: false,
    });
    expect(schemaOf(NewOrderDto).title).toBe('New order');
  });

  it('follows nesting, renames and identity', () =>
    expectAgreement(
      NewOrderDto,
      [
        { ...order, lines: [{ sku: 'sku-1' }, { sku: 'sku-1' }], shipTo: null },
        { ...order, shipTo: { street: 'Quay 1', country_code: 'nz' } },
      ],
      [
        { ...order, shipTo: { street: 'Quay 1', country: 'NZ' } },
        { ...order, flags: ['gift', 'gift'] },
        { ...order, lines: [{ sku: 'sku-1', quantity: null }] },
      ],
    ));

  it('follows mapped types over mapped types', () => {
    class Patch extends IntersectionType(
      PartialType(PickType(NewOrderDto, ['lines'] as const), { skipNullProperties: false }),
      Line,
    ) {}
    return expectAgreement(
      Patch,
      [{ sku: 'sku-2' }],
      [{}, { sku: 'sku-2', lines: null }, { sku: 'sku-2', lines: [{}] }],
    );
  });

  it('requires a nested property whose default does not pass', () => {
    class Basket {
      @v.ValidateNested() @Type(() => Line) line: Line = new Line();
    }
    return expectAgreement(Basket, [{ line: { sku: 'sku-1' } }], [{}]);
  });

  it('shows only defaults that every instance and every start has', () => {
    class Job {
      @v.IsUUID() id: string = randomUUID();
      @v.IsInt() at: number = Date.now();
      @v.IsDate() @Type(() => Date) due: Date = new Date();
      @v.IsString({ each: true }) @Type(() => String) tags: Set<string> = new Set(['new']);
    }
    const { properties = {}, required } = schemaOf(Job);
    expect(Object.values(properties).map((property) => property.default)).toEqual([
      undefined,
      undefined,
      undefined,
      ['new'],
    ]);
    expect(required).toBeUndefined();
  });

  it('tolerates the keys that the server ignores, without offering them', async () => {
    class Account {
      @Exclude() @v.IsOptional() role?: string;
      @Expose({ name: 'nick_name' }) @v.IsOptional() @v.IsString() nickName?: string;
    }
    await expectAgreement(Account, [{ role: 1 }, { nickName: 1 }], [{ nick_name: 1 }, { other: 1 }]);
    expect(Object.keys(schemaOf(Account).properties ?? {})).toEqual(['nick_name']);
  });

  it('tells apart properties whose rules only look alike', () => {
    class Alike {
      @v.Equals(1) number!: number;
      @v.Equals('1') text!: string;
      @v.IsOptional() @v.Equals(1) optional?: number;
      @v.Equals(1) initial: number = 1;
    }
    expect(Object.values(schemaOf(Alike).properties ?? {})).toEqual([
      { type: 'integer', const: 1 },
      { type: 'string', const: '1' },
      { type: ['integer', 'null'], enum: [1, null] },
      { type: 'integer', const: 1, default: 1 },
    ]);
  });

  it('refuses everything where the pipe does', () => {
    class Forgetful {
      @v.IsString() name!: string;
      note?: string;
    }
    return expectAgreement(Forgetful, [], [{ name: 'a' }]);
  });
});

describe('recursion', () => {
  class Rule {
    @v.IsIn(['all', 'is']) op!: string;
  }
  class Is extends Rule {
    @v.IsInt() value!: number;
  }
  class All extends Rule {
    @v.IsArray()
    @v.ValidateNested({ each: true })
    @Type(() => Rule, {
      keepDiscriminatorProperty: true,
      discriminator: {
        property: 'op',
        subTypes: [
          { name: 'all', value: All },
          { name: 'is', value: Is },
        ],
      },
    })
    of!: Rule[];
  }

  it('goes through a discriminator', () =>
    expectAgreement(
      All,
      [{ op: 'all', of: [{ op: 'all', of: [{ op: 'is', value: 1 }] }] }],
      [
        { op: 'all', of: [{ op: 'all', of: [{ op: 'is' }] }] },
        { op: 'all', of: [{ op: 'any' }] },
      ],
    ));

  it('keeps classes of one name apart', async () => {
    const chain = (rule: PropertyDecorator) => {
      class Link {
        @rule value!: unknown;
        @v.IsOptional() @v.ValidateNested() @Type(() => Link) next?: Link;
      }
      return Link;
    };
    const [Words, Numbers] = [chain(v.IsString()), chain(v.IsInt())];
    class Both {
      @v.ValidateNested() @Type(() => Words) words!: object;
      @v.ValidateNested() @Type(() => Numbers) numbers!: object;
    }
    expect(Object.keys(schemaOf(Both).$defs ?? {})).toEqual(['Link', 'Link2']);
    await expectAgreement(
      Both,
      [{ numbers: { value: 1, next: { value: 2, next: null } } }],
      [{ words: { value: 'a', next: { value: 2 } } }],
    );
  });
});

describe('pipe options', () => {
  class User {
    @v.IsEmail({}, { always: true }) email!: string;
    @v.IsOptional({ groups: ['edit'] }) @v.MinLength(8, { groups: ['add', 'edit'] }) password!: string;
  }
  const email = 'ann@example.com';

  it('decide by group', async () => {
    await expectAgreement(User, [{ email }], [{ email, password: 'short' }], [{ ...STRICT, groups: ['edit'] }]);
    await expectAgreement(User, [{ email, password: 'long enough' }], [{ email }], [{ ...STRICT, groups: ['add'] }]);
  });

  it('let a later pipe forbid only what an earlier one left', async () => {
    await expectAgreement(User, [{ email, other: 1 }], [], [{ whitelist: true }, STRICT]);
    await expectAgreement(User, [{ email }], [{ email, other: 1 }], [{}, STRICT]);
  });

  it('lose a renamed property between two transforming pipes', () =>
    expectAgreement(Address, [], [{ street: 'Quay 1', country_code: 'NZ' }], [STRICT, STRICT]));

  const implicit = { transformOptions: { enableImplicitConversion: true } };
  class Parcel {
    @v.ValidateNested() to!: Address;
  }

  it('leave a later pipe no class to check, once an earlier one has serialised it', () =>
    expectAgreement(
      Parcel,
      [{ to: { street: null } }],
      [{ to: { street: 1, country_code: 'none' } }],
      [{ ...implicit, skipMissingProperties: true }, { transform: true }],
    ));

  it('keep the wire names of an object that only a later pipe converts', () =>
    expectAgreement(
      Parcel,
      [{ to: { street: 'Quay 1', country_code: 'NZ' } }],
      [{ to: { street: 'Quay 1' } }],
      [{ transform: true }, { ...STRICT, ...implicit }],
    ));

  it('hand on a default where the first pipe does not read the property', () => {
    class Stock {
      @Expose({ groups: ['staff'] }) @v.IsInt() count: number = 0;
    }
    const staff = { ...STRICT, transformOptions: { groups: ['staff'] } };
    return expectAgreement(Stock, [{}, { count: 'ignored' }], [], [{ transform: true }, staff]);
  });

  it('hand on an implicit conversion from a pipe whose groups leave the rule out', () => {
    class Visit {
      @v.IsDate() day!: Date;
    }
    const pipes = [{ ...implicit, transform: true, groups: ['other'] }, STRICT];
    return expectAgreement(Visit, [{ day: '2031-07-09T10:00:00Z' }], [{}], pipes);
  });
});

describe('what cannot be expressed', () => {
  const IsSlug = () =>
    v.ValidateBy({
      name: 'isSlug',
      constraints: [9],
      validator: {
        validate: () => {
          throw new Error('run');
        },
      },
    });
  class Post {
    @v.IsString() @IsSlug() slug!: string;
    @v.ValidateIf((post) => post.published) @v.IsInt() editor?: number;
    @v.ValidateIf((post) => post.link !== '' && post.link !== undefined) @v.MinLength(3) link?: string;
    @Transform(({ value }) => value?.trim().toLowerCase()) @v.IsEmail() @v.IsNotEmpty() author!: string;
    @Transform(({ value }) => value.split(',')) @v.IsArray() tags!: string[];
  }

  it('loosens no further than needed, and is named', () => {
    const { properties, required } = schemaOf(Post);
    expect(required).toEqual(['slug', 'author', 'tags']);
    expect(properties).toEqual({
      slug: { type: 'string', description: 'The server also checks the rule isSlug.' },
      editor: {
        anyOf: [{ type: 'integer' }, {}],
        description: 'Checked only under a condition (@ValidateIf). Rules: @IsInt.',
      },
      link: {
        anyOf: [
          { type: 'string', minLength: 3 },
          { type: 'string', enum: [''] },
        ],
      },
      author: {
        type: 'string',
        minLength: 1,
        pattern: expect.stringMatching(/^\[\^\\t-\\r /),
        anyOf: [{ format: 'email' }, { pattern: expect.stringMatching(/^\^\[.+\]\|\[.+\]\$\|\[\^.+\]$/s) }],
        description: expect.stringMatching(/@Transform.*@IsEmail/),
      },
      tags: { anyOf: [{ type: 'array' }, {}], description: expect.stringContaining('@Transform') },
    });
  });

  it('is tightened by a converter', () => {
    const converters = {
      isSlug: ({ constraints }: { constraints: number[] }) => ({ maxLength: constraints[0], 'x-ui': 1 }),
    };
    expect(inputSchema(Post, { validations: [{}], converters }).properties?.slug).toEqual({
      type: 'string',
      maxLength: 9,
    });
  });

  it('includes a class that depends on the object', async () => {
    class Event {
      @v.IsString() kind!: string;
      @v.ValidateNested() @Type((help) => (help?.object.kind === 'line' ? Line : Address)) data!: object;
    }
    await expectAgreement(Event, [{ kind: 'line', data: { sku: 'sku-1' } }], [{ kind: 'line', data: 1 }]);
  });
});

describe('the fields of a body', () => {
  class Search {
    @Expose({ name: 'per_page' }) @Type(() => Number) @v.IsInt() size!: number;
    @Type(() => Date) @v.IsDate() since!: Date;
    @Transform(({ value }) => value) @v.IsUrl() site!: string;
    @v.ValidateNested() @Type(() => Address) near!: Address;
    @Exclude() @v.Allow() secret!: string;
  }

  it('have their wire names, conversions and widgets', () => {
    const plain = { nested: [], transformed: false, converted: false };
    expect(inputFields(Search)).toEqual([
      { ...plain, property: 'size', name: 'per_page', converted: true },
      { ...plain, property: 'since', name: 'since', converted: true, widget: 'date-time' },
      { ...plain, property: 'site', name: 'site', transformed: true, widget: 'url' },
      { ...plain, property: 'near', name: 'near', nested: [Address] },
    ]);
    expect([hasRules(Search), hasRules(class {})]).toEqual([true, false]);
  });
});

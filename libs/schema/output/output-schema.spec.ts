import { ApiProperty, ApiPropertyOptional, PartialType } from '@nestjs/swagger';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { JSONSchema } from '../annotations.js';
import { recordFact } from '../facts.js';
import { documentSchema, ENVELOPE_PROPERTIES, outputSchema, shapeOf } from './index.js';

const compile = (schema: object, options = {}) =>
  addFormats.default(new Ajv2020({ strict: true, ...options })).compile(schema);

function schemaFor(dto: any, converters?: any) {
  const schema = outputSchema([shapeOf(dto)], converters);
  compile(schema);
  return schema;
}

const TEXT = { type: 'string' };
const DATE = { type: 'string', format: 'date-time' };
class Tag {
  @v.IsString() label!: string;
}
const TAG = { title: 'Tag', type: 'object', properties: { label: TEXT }, required: ['label'] };

enum Level {
  Low,
  High,
}
class Decimal {
  toJSON() {}
}

describe('the schema of a property', () => {
  const each = { each: true };
  const listOf = (items: object) => ({ type: 'array', items });
  // What it is, its TypeScript type, its decorators, its schema, and whether it is required.
  it.each<[string, unknown, PropertyDecorator[], object, boolean]>([
    ['a rule', String, [v.IsEmail()], { ...TEXT, format: 'email' }, true],
    ['optional', Number, [v.IsOptional(), v.IsInt(), v.Min(1)], { type: ['integer', 'null'], minimum: 1 }, false],
    ['only exposed', String, [Expose()], TEXT, false],
    ['a union with null', Object, [v.IsString()], { type: ['string', 'null'] }, true],
    ['an alias that is defined', Object, [v.IsString(), v.IsDefined()], TEXT, true],
    ['a Date', Date, [v.IsDateString()], DATE, true],
    ['a Date or null', Object, [v.IsDate()], { ...DATE, type: ['string', 'null'] }, true],
    ['a BigInt', BigInt, [v.IsInt(), v.Min(0)], { ...TEXT, pattern: '^-?\\d+$' }, true],
    ['a value with toJSON', Decimal, [v.IsNumber()], {}, true],
    ['converted', String, [Type(() => Number)], { type: 'number' }, false],
    ['a rule for the request', Number, [v.IsNumberString()], { type: 'number' }, true],
    ['a rule in a group', String, [v.MinLength(8, { groups: ['create'] })], TEXT, false],
    [
      'optional in a group',
      String,
      [v.IsString(), v.IsOptional({ groups: ['a'] })],
      { type: ['string', 'null'] },
      false,
    ],
    ['conditional', String, [v.ValidateIf((o) => o.other), v.IsEmail()], { type: ['string', 'null'] }, false],
    ['set by the server', String, [v.IsEmpty()], TEXT, false],
    ['transformed', String, [v.IsString(), ApiProperty({ title: 'T' }), Transform(() => 1)], { title: 'T' }, false],
    ['transformed on the way in', String, [v.IsString(), Transform(() => '', { toClassOnly: true })], TEXT, true],
    ['transformed and annotated', Number, [Transform(() => ''), JSONSchema({ type: 'string' })], TEXT, false],
    ['transformed and documented', Tag, [Transform(() => ''), ApiProperty({ type: String })], TEXT, true],
    ['a transformed Map', Map, [Transform(() => ''), ApiProperty({ type: Number })], {}, false],
    ['with a default', String, [JSONSchema({ default: 'a', maxLength: 2 })], { ...TEXT, maxLength: 2 }, false],
    ['a list', Array, [v.IsString(each), v.ArrayUnique()], { ...listOf(TEXT), uniqueItems: true }, true],
    ['a list of objects', Array, [Type(() => Tag), v.ArrayUnique()], listOf(TAG), true],
    ['a Set', Set, [v.IsDate(each)], listOf(DATE), true],
    ['a Map', Map, [Type(() => Tag)], { type: 'object', additionalProperties: TAG }, false],
    ['an object or null', Object, [Type(() => Tag), v.ValidateNested()], { ...TAG, type: ['object', 'null'] }, false],
    ['documented', Number, [ApiProperty({ type: 'integer', minimum: 1 })], { type: 'integer', minimum: 1 }, true],
    ['documented as optional', String, [ApiPropertyOptional({ nullable: true })], { type: ['string', 'null'] }, false],
    ['a documented enum', Number, [ApiProperty({ enum: Level })], { type: 'integer', enum: [0, 1] }, true],
    ['documented enums', Array, [ApiProperty({ enum: ['a'], isArray: true })], listOf({ ...TEXT, enum: ['a'] }), true],
    [
      'documented objects',
      Array,
      [ApiProperty({ type: () => [Tag], minItems: 1 })],
      { ...listOf(TAG), minItems: 1 },
      true,
    ],
    ['a documented grid', Array, [ApiProperty({ type: [[Number]] })], listOf(listOf({ type: 'number' })), true],
    ['a Date documented as a day', Date, [ApiProperty({ type: String, format: 'date' })], DATE, true],
    ['a reference into OpenAPI', Object, [ApiProperty({ oneOf: [{ $ref: '#/components/schemas/A' }] })], {}, true],
  ])('%s', (_what, type, decorators, expected, required) => {
    class Subject {}
    for (const decorate of [Reflect.metadata('design:type', type), ...decorators]) decorate(Subject.prototype, 'it');
    const schema = schemaFor(Subject);
    expect([schema.properties?.it, schema.required]).toEqual([expected, required ? ['it'] : undefined]);
  });

  it('comes from the result of a getter or a method, and from converters', () => {
    class Computed {
      @v.ValidateBy({ name: 'even', validator: { validate: () => true } }) even!: number;
      @Expose() get day(): Date {
        return new Date();
      }
      @Expose({ name: 'text' }) describe(): string {
        return '';
      }
    }
    const { properties } = schemaFor(Computed, { even: { multipleOf: 2 } });
    expect(properties).toEqual({ even: { type: 'number', multipleOf: 2 }, day: DATE, text: TEXT });
  });
});

describe('outputSchema', () => {
  it('is open, and says nothing of what is hidden', () => {
    @JSONSchema({ description: 'A person.', additionalProperties: false, required: ['password'] })
    class UserDto {
      @v.IsString() name: string = 'Ann';
      @v.IsString() @Exclude() password!: string;
    }
    expect(schemaFor(UserDto)).toEqual({
      ...{ title: 'User', description: 'A person.', type: 'object', properties: { name: TEXT }, required: ['name'] },
    });
    expect(schemaFor(PartialType(Tag)).required).toBeUndefined();
  });

  it('has the properties of every variant, and requires those of all', () => {
    class Pay {
      @v.IsString() @Expose({ groups: ['admin'] }) bank!: string;
    }
    class Staff {
      @v.IsString() name!: string;
      @v.IsString() @Expose({ groups: ['admin'] }) phone!: string;
      @v.IsObject() pay!: Pay;
    }
    expect(outputSchema([shapeOf(Staff), shapeOf(Staff, { groups: ['admin'] })])).toEqual({
      title: 'Staff',
      type: 'object',
      properties: { name: TEXT, pay: { title: 'Pay', type: 'object', properties: { bank: TEXT } }, phone: TEXT },
      required: ['name', 'pay'],
    });
  });

  it('tells the subclasses of a discriminator apart', () => {
    class Count {
      @v.IsInt() count!: number;
    }
    const subTypes = [
      { name: 'tag', value: Tag },
      { name: 'count', value: Count },
    ];
    class Holder {
      @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) held!: object[];
    }
    const accepts = (item: object) => compile(schemaFor(Holder))({ held: [item] });
    const items = [
      { kind: 'tag', label: 'a' },
      { kind: 'count', count: 1 },
      { kind: 'count', label: 'a' },
    ];
    expect(items.map(accepts)).toEqual([true, true, false]);
  });

  it('allows for a back-reference that is left out', () => {
    class Node {
      @v.IsInt() id!: number;
      @v.IsDefined() @Type(() => Node) parent!: Node;
      @v.IsArray() @Type(() => Node) children!: Node[];
    }
    const validate = compile(schemaFor(Node));
    expect(validate({ id: 1, children: [null, { id: 2, children: [] }] })).toBe(true);
    expect(validate({ id: 1, children: [{ id: 'x', children: [] }] })).toBe(false);
  });
});

describe('documentSchema', () => {
  class Author {
    @v.IsString() name!: string;
    @v.IsString() @Expose({ groups: ['admin'] }) email!: string;
    @recordFact('embedded', { target: () => [Book] }) books!: unknown;
  }
  class Book {
    @v.IsInt() id!: number;
    @recordFact('embedded', { target: () => Author, rel: 'writer' }) author!: Author;
  }
  const envelope = { $schema: 'http://localhost/book.json', _links: { self: { href: '/1' }, tags: [{ href: '/2' }] } };
  const book = (inner: object) => ({
    ...{ ...envelope, id: 1 },
    _embedded: { writer: { ...envelope, name: 'Ann', _embedded: { books: [{ ...envelope, ...inner }] } } },
  });

  it('describes what is embedded, recursively, and requires none of it', () => {
    const schema = documentSchema([shapeOf(Book)]);
    const validate = compile(schema);
    expect([book({ id: 2 }), { id: 1 }, book({ id: 'x' })].map((document) => validate(document))).toEqual([
      true,
      true,
      false,
    ]);
    expect(Object.keys(schema.properties!)).toEqual(['$schema', 'id', '_links', '_embedded']);
    expect(documentSchema([shapeOf(Tag)]).properties).toEqual({ ...ENVELOPE_PROPERTIES, label: TEXT });
  });

  it('keeps the envelope whole for a client that removes unknown members', () => {
    const document = structuredClone(book({ id: 2, extra: 1 }));
    expect(compile(documentSchema([shapeOf(Book)]), { removeAdditional: 'all' })(document)).toBe(true);
    expect(document).toEqual(book({ id: 2 }));
  });

  it('takes the shapes of embedded resources from its caller', () => {
    const embedded = ({ property }: any) => [
      property === 'author' ? shapeOf(Author, { groups: ['admin'] }) : shapeOf(Book),
    ];
    expect(documentSchema([shapeOf(Book)], { embedded }).properties?._embedded.properties?.writer.required).toEqual([
      'name',
      'email',
    ]);
  });
});

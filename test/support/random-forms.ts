import fc from 'fast-check';
import { closed } from './forms.js';

/** A schema for a body, and stored data that fits it but for members that only go out. */
export interface RandomPlace {
  schema: any;
  stored: fc.Arbitrary<unknown>;
}

const scalar = fc.constantFrom<RandomPlace>(
  { schema: { type: 'string' }, stored: fc.constantFrom('', 'a', ' b ', '5', 'null', 'two\nlines') },
  { schema: { type: 'string', minLength: 1 }, stored: fc.constantFrom('a', 'b') },
  { schema: { type: 'string', format: 'date' }, stored: fc.constantFrom('2027-07-01', '2028-02-29') },
  { schema: { type: 'integer' }, stored: fc.constantFrom(0, 1, -7) },
  { schema: { type: 'number' }, stored: fc.constantFrom(0, 0.1, 1e21) },
  { schema: { type: 'boolean' }, stored: fc.boolean() },
  { schema: { enum: ['x', 'y', 3] }, stored: fc.constantFrom('x', 'y', 3) },
);

function objectOf(members: [RandomPlace, boolean][], tag?: string): RandomPlace {
  const names = members.map((_, index) => `${tag ?? 'm'}${index}`);
  const each = (part: (place: RandomPlace) => unknown) =>
    Object.fromEntries(members.map(([place], index) => [names[index], part(place)]));
  const required = [...names.filter((_, index) => members[index][1]), ...(tag ? ['kind'] : [])];
  const declared = { ...each(({ stored }) => stored), ...(tag && { kind: fc.constant(tag) }) };
  const stored = fc.record({ ...declared, id: fc.nat(3), computed: fc.nat() }, { requiredKeys: required as never[] });
  return {
    schema: closed({ ...each(({ schema }) => schema), ...(tag && { kind: { const: tag } }) }, required),
    stored: stored.map((value) => Object.fromEntries(Object.entries(value).reverse())),
  };
}

const membersAt = (depth: number, minLength = 1) =>
  fc.array(fc.tuple(placeAt(depth), fc.constantFrom(false, false, true)), { minLength, maxLength: minLength + 2 });

function placeAt(depth: number): fc.Arbitrary<RandomPlace> {
  const nested = () => [
    membersAt(depth - 1).map((members) => objectOf(members)),
    placeAt(depth - 1).map(({ schema, stored }) => ({
      schema: { type: 'array', items: schema },
      stored: fc.array(stored, { maxLength: 3 }),
    })),
    fc.tuple(membersAt(0), membersAt(0)).map(([one, other]) => {
      const variants = [objectOf(one, 'a'), objectOf(other, 'b')];
      return {
        schema: { oneOf: variants.map(({ schema }) => schema) },
        stored: fc.oneof(...variants.map(({ stored }) => stored)),
      };
    }),
  ];
  const orNull = ({ schema, stored }: RandomPlace): RandomPlace => ({
    schema: { anyOf: [schema, { type: 'null' }] },
    stored: fc.option(stored, { freq: 3 }),
  });
  return fc
    .tuple(fc.oneof(scalar, ...(depth ? nested() : [])), fc.nat(2))
    .map(([place, lot]) => (lot ? place : orNull(place)));
}

/** A body's schema and a resource for it. */
export const randomResource = membersAt(2, 2)
  .map((members) => objectOf(members))
  .chain(({ schema, stored }) => fc.record({ schema: fc.constant(schema), stored }));

export function withoutOutputOnly(value: any): any {
  if (Array.isArray(value)) return value.map(withoutOutputOnly);
  if (typeof value !== 'object' || !value) return value;
  const entries = Object.entries(value).filter(([name]) => name !== 'id' && name !== 'computed');
  return Object.fromEntries(entries.map(([name, member]) => [name, withoutOutputOnly(member)]));
}

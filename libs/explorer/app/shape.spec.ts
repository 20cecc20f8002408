import { Shape } from './shape.js';

describe('Shape', () => {
  it.each([
    [{ type: ['integer', 'null'] }, 'integer', true],
    [{ anyOf: [{ type: 'null' }, { properties: { a: {} } }] }, 'object', true],
    [{ type: 'string', anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] }, 'string', false],
    [{ anyOf: [{ type: 'integer' }, { type: 'number' }] }, 'number', false],
    [{ oneOf: [{ type: 'string' }, { type: 'array' }] }, 'variants', false],
    [
      { anyOf: [{ type: 'null' }, { oneOf: [{ properties: { a: {} } }, { properties: { b: {} } }] }] },
      'variants',
      true,
    ],
    [{ allOf: [{ type: ['string', 'null'] }, { type: 'string' }] }, 'string', false],
    [{ anyOf: [{ type: 'array', items: { type: 'string' } }, { type: 'string' }] }, 'array', false],
    [{ anyOf: [{ properties: { a: {} } }, {}] }, 'object', false],
    [{ anyOf: [{ $ref: '#' }] }, 'unknown', false],
    [{ $ref: '#' }, 'unknown', false],
    [true, 'unknown', false],
  ])('reads %j as %s', (schema, kind, nullable) => {
    expect(new Shape(schema)).toMatchObject({ kind, nullable });
  });

  it('joins a narrowing to the schema that it narrows', () => {
    const shape = new Shape({
      properties: { amount: { type: 'number', maximum: 100 }, why: { enum: ['a', 'b', null] } },
      allOf: [{ properties: { amount: { maximum: 7 }, why: { enum: ['b'] } }, required: ['why'] }],
    });
    expect(shape.property('amount').schema).toMatchObject({ type: 'number', maximum: 7 });
    expect([shape.property('why').choices, shape.requires('why')]).toEqual([[{ value: 'b', label: 'b' }], true]);
  });
});

import { Validator } from '@cfworker/json-schema';
import { violationsFrom } from './violations.js';

const check = (schema, value) =>
  violationsFrom(new Validator(schema, '2020-12', false).validate(value).errors).map(
    ({ pointer, rule, detail }) => `${pointer} ${rule}: ${detail}`,
  );

describe('violationsFrom', () => {
  it.each([
    [{ minimum: -1.5 }, -2, 'minimum: a must not be less than -1.5'],
    [{ maximum: 1e21 }, 1e22, 'maximum: a must not be greater than 1e+21'],
    [{ exclusiveMinimum: 0 }, 0, 'exclusiveMinimum: a must be greater than 0'],
    [{ multipleOf: 0.5 }, 0.2, 'multipleOf: a must be a multiple of 0.5'],
    [{ minLength: 1 }, '', 'minLength: a must have at least 1 character'],
    [{ maxItems: 2 }, [1, 2, 3], 'maxItems: a must have at most 2 items'],
    [{ type: ['integer', 'null'] }, 'x', 'type: a must be a whole number or null'],
    [{ enum: ['x.', 'any of y', 3] }, 'z', 'enum: a must be one of x., any of y, 3'],
    [{ const: true }, false, 'const: a must be true'],
    [{ format: 'date' }, 'soon', 'format: a must be a valid date'],
    [{ contains: { const: 1 } }, [2, 3], 'contains: a lacks a required item'],
    [{ contains: { const: 1 }, minContains: 2 }, [1, 3], 'minContains: a lacks a required item'],
    [{ allOf: [{ pattern: 'x' }, { pattern: 'y' }] }, 'z', 'pattern: a is not in the expected form'],
    [
      { anyOf: [{ type: 'null' }, { type: 'string', minLength: 2 }] },
      'x',
      'minLength: a must have at least 2 characters',
    ],
    [{ anyOf: [{ maximum: 1 }, { minimum: 5 }] }, 3, 'anyOf: a does not fit any of the allowed forms'],
    [{ oneOf: [{ minimum: 1 }, { minimum: 2 }, { minimum: 9 }] }, 3, 'oneOf: a fits more than one form'],
    [false, 1, 'properties: a is not allowed'],
  ])('explains %j', (schema, value, expected) => {
    expect(check({ properties: { a: schema } }, { a: value })).toEqual([`#/a ${expected}`]);
  });

  it('points at a missing or unknown property, however it is named', () => {
    const line = { required: ['a/"b" 100%'], properties: { contains: { minimum: 1 } }, additionalProperties: false };
    const schema = { properties: { lines: { items: { $ref: '#/$defs/line' } } }, $defs: { line } };
    expect(check(schema, { lines: [{ contains: 0, 'é~#': 1 }] })).toEqual([
      '#/lines/0/a~1%22b%22%20100%25 required: a/"b" 100% is required',
      '#/lines/0/contains minimum: contains must not be less than 1',
      '#/lines/0/%C3%A9~0%23 additionalProperties: é~# is not allowed',
    ]);
  });

  it('reports only the alternative that a discriminator names', () => {
    const variant = (kind, field) => ({
      properties: { kind: { const: kind }, [field]: { type: 'string' } },
      required: ['kind', field],
      additionalProperties: false,
    });
    const schema = { items: { oneOf: [variant('card', 'number'), variant('bank', 'iban')] } };
    expect(check(schema, [{ kind: 'bank', iban: 1 }, { kind: 'cash' }, {}])).toEqual([
      '#/0/iban type: iban must be text',
      '#/1/kind enum: kind must be one of card, bank',
      '#/2/kind required: kind is required',
    ]);
  });
});

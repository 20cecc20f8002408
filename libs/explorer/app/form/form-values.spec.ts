import { Shape } from '../shape.js';
import { queryValue, rebased, sentValue, startingValue } from './form-values.js';

const shape = new Shape({
  properties: {
    name: { type: 'string' },
    note: { type: ['string', 'null'] },
    limit: { type: 'integer', default: 5 },
    gift: { type: 'boolean', const: true },
    tags: { type: 'array', items: { type: 'string' } },
    lines: {
      type: 'array',
      minItems: 1,
      items: { properties: { quantity: { type: 'integer', default: 1 } }, required: ['quantity'] },
    },
  },
  required: ['gift', 'lines'],
});

describe("a form's value", () => {
  it('starts with what is required, and leaves optional defaults to the server', () => {
    expect(startingValue(shape, undefined)).toEqual({ gift: false, lines: [{ quantity: 1 }] });
  });

  it('takes from a resource only what the body declares, at any depth', () => {
    const resource = { id: 7, name: 'A', gift: true, lines: [{ quantity: 2, price: 9 }] };
    expect(startingValue(shape, resource)).toEqual({ name: 'A', gift: true, lines: [{ quantity: 2 }] });
  });

  it('leaves out what was left empty, and says what was emptied', () => {
    const typed = { name: undefined, note: undefined, tags: [], gift: false, lines: [] };
    expect(sentValue(shape, typed, {})).toEqual({ gift: false, lines: [] });
    expect(sentValue(shape, typed, { name: 'A', note: 'B', tags: ['c'] })).toEqual({ ...typed, name: '', note: null });
  });

  it("keeps what was typed over a newer version, and undoes none of that version's other changes", () => {
    const before = { name: 'A', note: 'B', address: { city: 'C', street: 'D' } };
    const typed = { name: 'Mine', note: undefined, address: { city: 'Mine', street: 'D' } };
    const newer = { name: 'Theirs', note: 'B', limit: 2, address: { city: 'C', street: 'Theirs' } };
    expect(rebased(typed, before, newer)).toEqual({
      name: 'Mine',
      limit: 2,
      address: { city: 'Mine', street: 'Theirs' },
    });
  });

  it('is read from a query by its types', () => {
    const query = new URLSearchParams('name=5&limit=5&gift=false&tags=a&tags=b&other=1');
    expect(queryValue(shape, query)).toEqual({ name: '5', limit: 5, gift: false, tags: ['a', 'b'] });
  });
});

import fc from 'fast-check';
import { indent } from './indent.js';

describe('indent', () => {
  it('lays JSON out as JSON.stringify does', () => {
    const property = fc.property(fc.jsonValue(), (value) => {
      expect(indent(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
    });
    fc.assert(property, { seed: 1 });
  });

  it('shows a number as it was sent', () => {
    expect(indent('[9007199254740993,1.50]')).toBe('[\n  9007199254740993,\n  1.50\n]');
  });
});

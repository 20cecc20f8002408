import { StdUriTemplate } from '@std-uritemplate/std-uritemplate';
import fc from 'fast-check';
import { expand, expandTemplate, variablesOf } from './template.js';

const templated = (href) => ({ href, templated: true });

describe('URI templates', () => {
  it('expand as an independent implementation of RFC 6570 does', () => {
    // That one leaves ' ( ) * unencoded and mishandles a stray %, so those have cases of their own below.
    const text = fc.string({ unit: fc.constantFrom(...'aZ0-._~ /?#[]@!$&+,;=:é😀'), minLength: 1, maxLength: 5 });
    const values = fc.record({
      text: fc.oneof(text, fc.constant(''), fc.integer(), fc.boolean()),
      list: fc.array(text, { maxLength: 3 }),
      keys: fc.dictionary(text, text, { maxKeys: 3 }),
    });
    const variable = fc.constantFrom('text', 'text:2', 'text*', 'list', 'list*', 'keys', 'keys*', 'none');
    const template = fc
      .tuple(fc.constantFrom('', ...'+#./;?&'), fc.array(variable, { minLength: 1, maxLength: 3 }))
      .map(([operator, variables]) => `/x{${operator}${variables.join(',')}}`);
    fc.assert(
      fc.property(template, values, (href, given) => {
        expect(expandTemplate(href, (name) => given[name])).toBe(StdUriTemplate.expand(href, given));
      }),
      { seed: 6570, numRuns: 2000 },
    );
  });

  it.each([
    ['{?q}', { q: "it's (50%)*" }, '?q=it%27s%20%2850%25%29%2A'],
    ['{+path}', { path: '/a%2Fb/50%/<' }, '/a%2Fb/50%25/%3C'],
    ['{?tag*,sort%2Dby}', { tag: ['a', 'b'], 'sort-by': 'name' }, '?tag=a&tag=b&sort%2Dby=name'],
    [
      '{?since,page,open}',
      { since: new Date(0), page: 0, open: false },
      '?since=1970-01-01T00%3A00%3A00.000Z&page=0&open=false',
    ],
    ['/orders{?constructor,status}', { status: undefined }, '/orders'],
    ['/orders/{id}', { id: 'a/b', other: 1 }, '/orders/a%2Fb'],
  ])('%s with %j', (href, variables, expected) => {
    expect(expand(templated(href), variables)).toBe(expected);
  });

  it.each([{}, { id: '' }, { id: '..' }])('refuse to turn an item into its collection with %j', (variables) => {
    expect(() => expand(templated('/orders/{id}{?view}'), variables)).toThrow('needs a value for "id"');
  });

  it('refuse a filter that would be ignored', () => {
    expect(() => expand(templated('/orders{?status}'), { state: 'paid' })).toThrow('Its variables: status.');
    expect(() => expand({ href: '/orders' }, { status: 'paid' })).toThrow('Its variables: none.');
  });

  it('name their variables plainly', () => {
    expect(variablesOf(templated('/a/{id:3}{?tag*,sort%2Dby}'))).toEqual(['id', 'tag', 'sort-by']);
  });
});

import fc from 'fast-check';
import { bytesIn, fragment, output } from './output.js';

const settings = { seed: 7, numRuns: 1000 * Number(process.env.PROPERTY_SCALE ?? 1) };
const unit = fc.oneof(fc.nat(0x7f), fc.nat(0x900), fc.nat(0xffff), fc.integer({ min: 0xd7ff, max: 0xe000 }));
const texts = fc
  .tuple(fc.nat(140), fc.array(unit, { maxLength: 9 }))
  .map(([length, codes]) => 'a'.repeat(length) + String.fromCharCode(...codes));

it('writes strings and fixed text as JSON.stringify does', () => {
  const property = fc.property(texts, (text) => {
    const json = JSON.stringify(text);
    const written = output.collect(() => (output.string(text), output.fixed(fragment(json))));
    return String(written) === json + json;
  });
  fc.assert(property, settings);
});

it('keeps an outer text whole while an inner one grows the buffer, or fails', () => {
  const long = 'é'.repeat(9_000_000);
  let inner: unknown;
  const outer = output.collect(() => {
    output.ascii('[');
    inner = output.collect(() => output.string(long));
    expect(() => output.collect(() => (output.ascii('lost'), JSON.parse('')))).toThrow(SyntaxError);
    output.ascii(']');
  });
  expect([String(outer), String(inner) === `"${long}"`]).toEqual(['[]', true]);
});

it('gives each caller bytes of its own', () => {
  const [first, second] = ['first', 'other'].map((text) => output.collect(() => output.ascii(text)));
  expect([String(first), String(second)]).toEqual(['first', 'other']);
});

it('keeps short texts whole across many slabs, and copies them back', () => {
  const drawn = fc.sample(texts, { seed: 7, numRuns: 2000 }).concat('é'.repeat(100_000), '');
  const spans = drawn.map((text) => output.keep((value: string) => output.string(value), text, undefined));
  const expected = drawn.map((text) => JSON.stringify(text));
  expect(spans.map((span) => String(bytesIn(span)))).toEqual(expected);
  expect(String(output.collect(() => spans.forEach((span) => output.copy(span))))).toBe(expected.join(''));
});

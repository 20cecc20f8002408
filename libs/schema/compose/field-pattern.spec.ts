import fc from 'fast-check';
import { fieldPattern } from './field-pattern.js';

const FLAGS = ['', 'u', 'v'];
const verdicts = (pattern: string, text: string) =>
  FLAGS.map((flags) => new RegExp(fieldPattern(pattern)!.source, flags).test(text));

describe('a pattern for a field', () => {
  it.each([
    ['^.{1,5}$', 'Tea 🍵', 'Teapot'],
    ['^\\S$', '🍵', 'ab'],
    ['^🍵+$', '🍵🍵', '🍰'],
    ['^[\\u{1f375}a]{2}$', 'a🍵', 'ab'],
    ['^\\p{Lu}\\d$', 'É1', 'é1'],
    ['^[(a-z)|/&&-]+$', '(a-b)&', 'A'],
    ['^a|b$', 'ax', 'xa'],
    ['^a\\$', 'a$ each', 'a'],
  ])('reads %s alike under any flags', (pattern, good, bad) => {
    expect(verdicts(pattern, good)).toEqual([true, true, true]);
    expect(verdicts(pattern, bad)).toEqual([false, false, false]);
  });

  it('is not given where it could refuse too much', () => {
    expect(fieldPattern('^(?![🍵])')).toBeUndefined();
  });

  it('accepts whatever the pattern does', () => {
    const atom = fc.constantFrom('.', 'a', '🍵', '\\S', '\\W', '\\w', '[^a]', '[🍰-🍵-]', '[^🍵]', '\\p{L}', '(a|.)');
    const piece = fc
      .tuple(atom, fc.constantFrom('', '?', '*', '+', '{2}', '{1,2}', '{2,}'))
      .map((parts) => parts.join(''));
    const patterns = fc.tuple(fc.constantFrom('^', ''), fc.array(piece, { maxLength: 3 }), fc.constantFrom('$', ''));
    const texts = fc.array(fc.string({ unit: fc.constantFrom('a', '-', 'é', '🍵', '🍰', '𝒜'), maxLength: 4 }), {
      minLength: 30,
    });
    fc.assert(
      fc.property(patterns, texts, (parts, tried) => {
        const pattern = parts.flat().join('');
        const { source, isOneUnitEach } = fieldPattern(pattern)!;
        const accepted = tried.filter((text) => new RegExp(pattern, 'u').test(text));
        for (const flags of FLAGS) expect(accepted.filter((text) => !new RegExp(source, flags).test(text))).toEqual([]);
        if (isOneUnitEach) expect(accepted.filter((text) => [...text].length < text.length)).toEqual([]);
      }),
      { seed: 1, numRuns: 300 * Number(process.env.PROPERTY_SCALE ?? 1) },
    );
  });
});

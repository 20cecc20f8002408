import fc from 'fast-check';
import { z } from 'zod';
import { matcherOf } from '../../libs/client/pattern.js';
import { isPattern } from '../../libs/wire/index.js';
import { expression, ruleTrials, standardTrials, textsNear } from '../support/pattern-trials.js';
import { SCALE } from '../support/pipe-oracle.js';
import { patternsIn } from '../support/regex-engines.js';

type Question = [pattern: string, texts: string[]];

const disagreementsOn = (questions: Question[]): string[][] =>
  questions.flatMap(([pattern, texts]) => {
    const [ours, theirs] = [matcherOf(pattern, () => {}), new RegExp(pattern, 'u')];
    return texts.filter((text) => ours(text) !== theirs.test(text)).map((text) => [pattern, text]);
  });

describe("the client's matcher agrees with JavaScript's", () => {
  it('on the patterns that Halyard writes', async () => {
    const trials = [...(await ruleTrials()), ...standardTrials()];
    const questions = trials.flatMap(({ schema, texts }) => patternsIn(schema).map((each): Question => [each, texts]));
    expect(questions.length).toBeGreaterThan(100);
    expect(disagreementsOn(questions)).toEqual([]);
  }, 60_000);

  it("on zod's own", () => {
    const seeds = ['ann@example.com', '2031-07-09T14:05:00Z', 'P1Y2DT3S', '10.0.0.1/8', '::1', 'YQ==', '+4712345678'];
    const texts = textsNear([...seeds, '123e4567-e89b-42d3-a456-426614174000', '👍🏽'], 100);
    const patterns = Object.values(z.regexes).flatMap((each) => (each instanceof RegExp ? each.source : []));
    expect(patterns.length).toBeGreaterThan(30);
    expect(disagreementsOn(patterns.filter(isPattern).map((pattern) => [pattern, texts]))).toEqual([]);
  });

  it('on escapes, counts and lookbehinds', () => {
    const patterns = String.raw`^\ud83d\ude00{2}$ ^\u{1F600}+?$ ^a{2,}$ ^a{2,3}?$ ^a{0}$ (?<=^a+)b (?<x>a)|^$ ^[\]a]\{$ ^(a?){3}$`;
    const texts = ['', 'a', 'aa', 'aaaa', 'aab', 'cab', '😀', '😀😀', ']{', '\ud83d'];
    expect(disagreementsOn(['', ...patterns.split(' ')].map((pattern) => [pattern, texts]))).toEqual([]);
  });

  it('on random ones', () => {
    const texts = textsNear(['a', 'ab', 'é-', 'Ж 1'], 30 / SCALE, []);
    const patterns = fc
      .sample(expression, { seed: 5, numRuns: 500 * SCALE })
      .filter((pattern) => isPattern(pattern) && !pattern.includes('\\1'))
      .flatMap((pattern) => [pattern, `^(?:${pattern})$`]);
    expect(disagreementsOn(patterns.map((pattern) => [pattern, texts]))).toEqual([]);
  });
});

import { Exclude } from 'class-transformer';
import { inputSchema } from '../../libs/schema/input/index.js';
import { embedSchema } from '../../libs/server/model/documents/embeddable.js';
import { randomTrials, ruleTrials, standardTrials, textsNear, type Judged } from '../support/pattern-trials.js';
import { classWith, STRICT } from '../support/pipe-oracle.js';
import { javaScript, OTHER_ENGINES, patternsIn, verdictsOf, type Engine } from '../support/regex-engines.js';
import { openShop } from '../support/shop.js';

/** Each pattern of these schemas by itself, judged by JavaScript. */
function patternTrials(schemas: object[], seeds: string[]): Judged[] {
  const texts = textsNear(seeds, 200);
  return [...new Set(schemas.flatMap((schema) => patternsIn({ ...schema })))].map((pattern) => ({
    name: pattern,
    schema: { pattern },
    texts,
    accepted: texts.map((text) => new RegExp(pattern, 'u').test(text)),
  }));
}

async function shopTrials(): Promise<Judged[]> {
  const shop = await openShop('express');
  const root = await shop.get('/', shop.staff);
  const { schemas } = (await shop.get(root.json._links['service-meta'].href, shop.staff)).json;
  const served = Object.values<{ schema: object }>(schemas).map(({ schema }) => schema);
  return patternTrials(served, ['Åsvägen 7\nUmeå', 'NZ123456', 'products', '/problems/invalid-body']);
}

function nameTrials(): Judged[] {
  const names = ['a.b', 'a/b', '\0\u2028', 'ж😀'];
  const dto = classWith(Object.fromEntries(names.map((name) => [name, { decorators: [Exclude()] }])));
  const validations = [{ ...STRICT, forbidUnknownValues: false, transformOptions: { excludeExtraneousValues: false } }];
  return patternTrials([inputSchema(dto, { validations }), embedSchema(names)], names);
}

function disagreements(trials: Judged[], verdicts: boolean[][], isWrong: (at: Disagreement) => boolean) {
  return trials
    .flatMap((trial, index) => trial.texts.map((text, at) => ({ trial, text, index, at, passes: verdicts[index][at] })))
    .filter(isWrong)
    .slice(0, 5)
    .map(({ trial: { name, schema }, text, passes }) => ({ name, schema, text: JSON.stringify(text), passes }));
}
type Disagreement = { trial: Judged; text: string; index: number; at: number; passes: boolean };

const refusesTooMuch = ({ trial, at, passes }: Disagreement) => trial.accepted[at] && !passes;

/** The manual names both: a last line break before `$`, and Python's wider `\d` and `\w`. */
const mayPassElsewhere = (text: string, engine: string) => engine === 'Python' && /\n$|[^\0-\x7f]/.test(text);

describe.each([
  ['the rules', ruleTrials, 150],
  ['zod and ArkType', standardTrials, 15],
  ['random expressions', randomTrials, 250],
  ['names', nameTrials, 1],
  ['the shop', shopTrials, 4],
])('the patterns of %s', (_, make, leastPatterns) => {
  let made: Promise<Judged[]> | Judged[] | undefined;
  const trialsOf = async () => (made ??= make());

  it('accept in JavaScript what the server does, and where they are exact no more', async () => {
    const trials = await trialsOf();
    expect(new Set(trials.flatMap(({ schema }) => patternsIn(schema))).size).toBeGreaterThanOrEqual(leastPatterns);
    const isWrong = (each: Disagreement) =>
      refusesTooMuch(each) || (each.trial.exact === true && each.passes !== each.trial.accepted[each.at]);
    expect(disagreements(trials, verdictsOf(javaScript, trials), isWrong)).toEqual([]);
  }, 600_000);

  for (const [name, engine] of OTHER_ENGINES) {
    (engine ? it : it.skip)(
      `compile in ${name}, and agree with JavaScript`,
      async () => {
        const trials = await trialsOf();
        const expected = verdictsOf(javaScript, trials);
        const isWrong = (each: Disagreement) =>
          refusesTooMuch(each) || (each.passes !== expected[each.index][each.at] && !mayPassElsewhere(each.text, name));
        expect(disagreements(trials, verdictsOf(engine as Engine, trials), isWrong)).toEqual([]);
      },
      600_000,
    );
  }
});

it('writes the patterns of the rules so that JavaScript reads them without flags too', async () => {
  const trials = await ruleTrials();
  const withoutFlags: Engine = (questions) =>
    [...questions].map(([pattern, texts]) => texts.map((text) => new RegExp(pattern).test(text)));
  expect(disagreements(trials, verdictsOf(withoutFlags, trials), refusesTooMuch)).toEqual([]);
}, 600_000);

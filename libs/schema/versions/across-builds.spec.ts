import { getMetadataStorage, IsOptional, IsString, Matches, MaxLength, ValidateBy, ValidateIf } from 'class-validator';
import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { asParsed, classWith, SCALE, STRICT } from '../../../test/support/pipe-oracle.js';
import { classFrom, classPlan, pipeOptions } from '../../../test/support/random-dtos.js';
import type { Snapshot } from '../../wire/index.js';
import { JSONSchema } from '../annotations.js';
import { inputSchema, inputWarnings } from '../input/index.js';
import { outputSchema, shapeOf } from '../output/index.js';
import { isOptional } from '../rules/conditions.js';
import { isFact } from '../facts.js';
import { transformerMetadata } from '../transformer-metadata.js';
import { driftFrom } from './drift.js';
import { inputReadability, outputReadability } from './readability.js';

function snapshotOf(dto, validation: object = STRICT): Snapshot {
  const [validations, shapes] = [[validation], [shapeOf(dto, {})]];
  return asParsed({
    version: '1.0.0',
    rels: {},
    schemas: {
      in: { direction: 'input', schema: inputSchema(dto, { validations }) },
      out: { direction: 'output', schema: outputSchema(shapes, undefined) },
    },
    readability: { input: inputReadability([{ dto, validations }]), output: outputReadability(shapes) },
  }) as Snapshot;
}

/** A bound function does the same, and has no text. */
const hidden = (fn) => fn.bind(null);

it('takes random classes whose functions are hidden for another build, and never for a change', () => {
  const conditions = (getMetadataStorage() as any).validationMetadatas;
  const transforms = transformerMetadata()._transformMetadatas;
  let differing = 0;
  const holds = fc.property(classPlan(2), pipeOptions, (plan, validation) => {
    conditions.clear();
    const shown = snapshotOf(classFrom(plan), validation);
    // A class that refuses every body is a mistake, of which start-up warns.
    const warnings = [...conditions.keys()].flatMap((dto) => inputWarnings(dto, validation));
    fc.pre(warnings.every(({ code }) => code !== 'always-refused'));
    conditions.clear();
    transforms.clear();
    const twin = classFrom(plan);
    for (const rule of [...conditions.values()].flat())
      if (rule.type === 'conditionalValidation' && !isOptional(rule)) rule.constraints = [hidden(rule.constraints[0])];
    for (const transform of [...transforms.values()].flatMap((ofClass) => [...ofClass.values()].flat()))
      if (!isFact(transform)) transform.transformFn = hidden(transform.transformFn);
    const unshown = snapshotOf(twin, validation);

    const drifts = [driftFrom(shown, unshown), driftFrom(unshown, shown)].filter(Boolean);
    expect(drifts.filter(({ cause }) => cause !== 'build')).toEqual([]);
    if (drifts.length > 0) differing++;
  });
  fc.assert(holds, { seed: 12, numRuns: 300 * SCALE });
  expect(differing).toBeGreaterThan(50 * SCALE);
});

const tidy = ({ value }) => value?.trim().toLowerCase();
const unlessBlank = (_, value) => value !== '';
const custom = () => ValidateBy({ name: 'isVoucher', validator: { validate: () => true } });

const noteWith = (...decorators: PropertyDecorator[]) =>
  snapshotOf(classWith({ note: { type: String, decorators: [IsString(), ...decorators] } }));

describe.each([
  ['transform', Transform, tidy],
  ['condition', ValidateIf, unlessBlank],
])('a %s that only one build shows', (_, decorator: any, fn) => {
  /** The cause where the frozen build shows it, and where the running one does. */
  const causes = (before: PropertyDecorator[], after: PropertyDecorator[]) =>
    [
      driftFrom(noteWith(decorator(fn), ...before), noteWith(decorator(hidden(fn)), ...after)),
      driftFrom(noteWith(decorator(hidden(fn)), ...before), noteWith(decorator(fn), ...after)),
    ].map((drift) => drift?.cause);

  it.each([
    ['rules', () => [MaxLength(9), Matches(/^[a-z]+$/), custom()]],
    ['@IsOptional', () => [IsOptional(), MaxLength(9)]],
    ['@JSONSchema', () => [MaxLength(9), JSONSchema({ minLength: 2 })]],
  ])('is no change beside %s', (_, rules) => expect(causes(rules(), rules())).toEqual(['build', 'build']));

  it.each([
    ['a tighter rule', [MaxLength(9)], [MaxLength(5)]],
    ['a new rule', [], [MaxLength(5)]],
    ['another pattern', [Matches(/a/)], [Matches(/b/)]],
    ['a custom rule', [], [custom()]],
  ])('does not excuse %s', (_, before, after) => expect(causes(before, after)).toEqual(['change', 'change']));

  it('is a change where it comes or goes', () => {
    const [without, within] = [noteWith(IsOptional()), noteWith(IsOptional(), decorator(hidden(fn)))];
    expect([driftFrom(without, within)?.cause, driftFrom(within, without)?.cause]).toEqual(['change', 'change']);
  });
});

it('does not excuse a transformed property that becomes required', () => {
  expect(driftFrom(noteWith(Transform(hidden(tidy)), IsOptional()), noteWith(Transform(tidy)))?.cause).toBe('change');
});

it('does not excuse a change from one function that is read to another', () => {
  const trim = ({ value }) => value?.trim();
  expect(driftFrom(noteWith(Transform(tidy), MaxLength(5)), noteWith(Transform(trim), MaxLength(5)))?.cause).toBe(
    'change',
  );
});

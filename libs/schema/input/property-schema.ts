import type { JsonSchema } from '../../wire/index.js';
import { annotated, type Annotation } from '../annotations.js';
import { acceptsNull, among, fitted, isNever, isOpen, keeping, meet, orNull, union } from '../compose/index.js';
import { messageOf, messagesFor, namesBy, withMessages, withNames } from '../notes.js';
import { labelOf, rulesSchema } from '../rules/index.js';
import { beforeTidying } from './before-tidying.js';
import { defaultOf } from './defaults.js';
import type { PropertyStage } from './journey.js';
import { isScalar } from './target.js';
import { changeOf } from './tidying.js';
import { valueSchema, type Surroundings } from './value-schema.js';
import { goesUnchecked, mayPassSent } from './verdict.js';

interface Loosened {
  schema: JsonSchema;
  note?: string;
  /** Any value passes it. */
  open?: boolean;
}

/** Accepts anything, and still shows a form or a reader what is expected. */
const asHint = (schema: JsonSchema): JsonSchema => (isOpen(schema) || isNever(schema) ? {} : { anyOf: [schema, {}] });

/** Gives up what a condition or a transform keeps the schema from promising. */
function loosened(schema: JsonSchema, steps: PropertyStage[], tightened: boolean): Loosened {
  const changes = steps.map(({ member }) => changeOf(member));
  const conditional = steps.some(({ rules }) => rules?.conditional);
  const dynamic = steps.some(({ target, rules }) => target.dynamic && !rules?.nested);
  if (!conditional && !dynamic && changes.every((change) => change === 'none')) return { schema };

  const labels = steps.flatMap(({ rules }) => [
    ...(rules?.rules.map(labelOf) ?? []),
    ...(rules?.nested ? ['@ValidateNested'] : []),
  ]);
  const checked = labels.length ? ` Rules: ${[...new Set(labels)].join(', ')}.` : '';
  const needsText =
    schema.type === 'string' && ![1, true, {}].some((other) => steps.every((step) => mayPassSent(step, other)));
  if (!conditional && !dynamic && !changes.includes('unknown') && needsText) {
    return {
      schema: beforeTidying(schema, steps),
      note: `Checked after trimming or a change of case (@Transform).${checked}`,
    };
  }
  const causes = [
    conditional && 'only under a condition (@ValidateIf)',
    steps.some(({ member }) => member.transforms.length) && 'after a change (@Transform)',
    steps.some(({ member }) => member.computed) && 'as an accessor returns it',
    dynamic && 'as a type that depends on the object (@Type)',
  ];
  return {
    schema: tightened ? {} : asHint(schema),
    open: true,
    note: `Checked ${causes.filter(Boolean).join(', and ')}.${checked}`,
  };
}

/** Values that a `@ValidateIf` such as `value !== ''` lets pass beside those that the rules accept. */
function exemptions(steps: PropertyStage[]): JsonSchema[] {
  const staysAsSent = ({ target }: PropertyStage, value: object): boolean =>
    !isScalar(target.type) || target.type === value.constructor;
  // As in `value ? value.trim() : undefined`.
  const mayDrop = ({ member }: PropertyStage, value: unknown): boolean => value !== '' && changeOf(member) === 'tidied';
  return ['', 0, false]
    .filter((value) => steps.some((step) => goesUnchecked(step, value) || mayDrop(step, value)))
    .filter((value) => steps.every((step) => staysAsSent(step, Object(value) as object) && mayPassSent(step, value)))
    .map((value) => among([value]));
}

/** Adds what a form can tell its user: the messages of patterns, and the names of numbers. */
function withWording(schema: JsonSchema, steps: PropertyStage[]): JsonSchema {
  const rules = steps.flatMap((step) => step.rules?.rules ?? []);
  const messages = rules.flatMap((rule) => {
    const message = messageOf(rule, steps[0].member.name);
    return message ? messagesFor(loosened(rulesSchema([rule]).schema, steps, false).schema, message) : [];
  });
  return withNames(withMessages(schema, messages), namesBy(rules));
}

/** The schema of one property that these steps look at. */
export function propertySchema(
  steps: PropertyStage[],
  annotation: Annotation,
  around: Omit<Surroundings, 'unsaid'>,
): JsonSchema {
  const unsaid = new Set<string>();
  const loose = loosened(valueSchema(steps, { ...around, unsaid }), steps, !isOpen(annotation.assertions));
  const exempt =
    loose.open || isOpen(loose.schema) ? [] : exemptions(steps).filter((value) => !isCovered(value, loose.schema));
  let schema = fitted(exempt.length ? union([loose.schema, ...exempt]) : loose.schema);

  const takesNull = steps.every((step) => mayPassSent(step, null));
  const optional = takesNull && steps.some((step) => goesUnchecked(step, null) || changeOf(step.member) === 'tidied');
  if (takesNull && !optional && !acceptsNull(schema)) {
    const rules = steps.flatMap((step) => step.rules?.rules ?? []);
    if (acceptsNull(rulesSchema(rules, around).schema)) schema = orNull(schema);
  }

  const notes = [schema.description, loose.note, unsaid.size && `The server also checks ${[...unsaid].join('; ')}.`];
  const description = notes.filter(Boolean).join(' ');
  if (description) schema = { ...schema, description };
  schema = withWording(annotated(schema, annotation, optional), steps);
  if (steps[0].absent === undefined) return schema;
  // The initial value is the default, whatever an annotation says. Swagger's plugin copies even a random one.
  const initial = defaultOf(steps[0]);
  return initial === undefined ? keeping(schema, (keyword) => keyword !== 'default') : { ...schema, default: initial };
}

/** Whether a schema that says only a type already takes the value. */
const isCovered = (value: JsonSchema, schema: JsonSchema): boolean =>
  Object.keys(schema).join() === 'type' && !isNever(meet(schema, value));

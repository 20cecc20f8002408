import type { JsonSchema } from '../../wire/index.js';
import { acceptsNull, isNever, isOpen, meet, orNull, sameJson, union } from '../compose/index.js';
import { designTypeOf } from '../facts.js';
import { rulesSchema, type Converters, type Rule } from '../rules/index.js';
import type { PropertyStage } from './journey.js';
import { readingOf } from './reading.js';
import { isA, isScalar } from './target.js';
import { uniqueByIdentity } from './uniqueness.js';
import { isSkipped } from './verdict.js';

/** What the schema of one value needs from the schema around it. */
export interface Surroundings {
  converters?: Converters;
  /** The schema of an object that `@ValidateNested` checks. */
  nested: (steps: PropertyStage[]) => JsonSchema;
  /** Receives what the rules check beyond the schema. */
  unsaid: Set<string>;
}

/** What a converted value is sent as, and a sample of what the rules then see, if that is not JSON. */
const CONVERTED = new Map<unknown, { schema: JsonSchema; instance?: object }>([
  [String, { schema: { type: 'string' } }],
  [Number, { schema: { type: 'number' } }],
  [Boolean, { schema: { type: 'boolean' } }],
  [Date, { schema: { type: 'string' }, instance: new Date(0) }],
  [Buffer, { schema: { type: 'string' }, instance: Buffer.alloc(1) }],
]);

type Selection = (rule: Rule) => boolean;
const ON_ITEMS: Selection = ({ each }) => each;
const ON_WHOLE: Selection = ({ each }) => !each;

const isNested = ({ rules }: PropertyStage): boolean => rules?.nested !== undefined;
const hasEach = ({ rules }: PropertyStage): boolean => rules?.nested === 'each' || Boolean(rules?.rules.some(ON_ITEMS));

function schemaOfRules(
  steps: PropertyStage[],
  selected: Selection,
  around: Surroundings,
  instance?: object,
): JsonSchema {
  const rules = steps.flatMap((step) => step.rules?.rules.filter(selected) ?? []);
  const { schema, unsaid } = rulesSchema(rules, { converters: around.converters, instance });
  for (const phrase of unsaid) around.unsaid.add(phrase);
  return schema;
}

/** A value that is no list: the property's own, or one of its items. */
function singleSchema(steps: PropertyStage[], selected: Selection, around: Surroundings): JsonSchema {
  const nested = steps.some(isNested) && !steps.some(({ target }) => target.type === Date);
  const schemaIn = (step: PropertyStage): JsonSchema => {
    const { type, dynamic } = step.target;
    const converted = CONVERTED.get(type);
    if (converted) return meet(converted.schema, schemaOfRules([step], selected, around, converted.instance));
    const asSent = schemaOfRules([step], selected, around);
    if (dynamic && nested) return {};
    // Only an object becomes an instance.
    if (!type || !(nested || asSent.type === 'object' || isNever(asSent))) return asSent;
    return meet({ type: 'object' }, schemaOfRules([step], selected, around, readingOf(type, step.options).blank));
  };
  const schema = steps.map(schemaIn).reduce((both, next) => meet(both, next));
  if (!nested) return schema;
  // The class says that it is an object, also from behind a `$ref`.
  return sameJson(schema, { type: 'object' }) ? around.nested(steps) : meet(schema, around.nested(steps));
}

const withItems = (list: JsonSchema, items: JsonSchema): JsonSchema => (isOpen(items) ? list : meet(list, { items }));

function itemSchema(steps: PropertyStage[], around: Surroundings): JsonSchema {
  const asSent = schemaOfRules(steps, ON_ITEMS, around);
  const takesNull = steps.every((step) => !step.target.discriminator && (!isNested(step) || isSkipped(step, null)));
  if (asSent.type === 'array') {
    const inner = singleSchema(steps, () => false, around);
    return uniqueByIdentity(withItems(asSent, takesNull ? orNull(inner) : inner), steps);
  }
  const schema = singleSchema(steps, ON_ITEMS, around);
  return takesNull && acceptsNull(asSent) ? orNull(schema) : schema;
}

function mapSchema(steps: PropertyStage[], around: Surroundings): JsonSchema {
  const whole = meet({ type: 'object' }, schemaOfRules(steps, ON_WHOLE, around, new Map([['key', 'value']])));
  // Implicit conversion makes an empty Map, and converting a Map a second time loses its values.
  const last = steps.findIndex(({ options }) => options.transform);
  const values = steps[0].target.type === Map ? {} : itemSchema(last < 0 ? steps : steps.slice(0, last + 1), around);
  return isOpen(values) ? whole : meet(whole, { additionalProperties: values });
}

/** No rule says whether the value is a list, so its declared type has to. */
function declaredShape(steps: PropertyStage[]): 'list' | 'single' | 'either' {
  const [{ reading, member, absent, target }] = steps;
  const declared = designTypeOf(reading.dto, member.property);
  if (isA(declared, Array) || isA(declared, Set) || Array.isArray(absent))
    return steps.some(isNested) ? 'list' : 'either';
  const isKnown = isScalar(declared) || (declared !== Object && declared !== undefined && declared === target.type);
  return steps.some(hasEach) && !isKnown ? 'either' : 'single';
}

/** The schema of a property's value, as the rules and conversions of these steps have it. */
export function valueSchema(steps: PropertyStage[], around: Surroundings): JsonSchema {
  const { container, type } = steps[0].target;
  if (container === 'map' || type === Map) return mapSchema(steps, around);

  const whole = schemaOfRules(steps, ON_WHOLE, around, container === 'set' ? new Set([0]) : undefined);
  const isAsSent = (step: PropertyStage): boolean => !step.target.type && !isNested(step) && !hasEach(step);
  if (steps.every(isAsSent)) return uniqueByIdentity(whole, steps);

  const ofItems = schemaOfRules(steps, ON_ITEMS, around);
  const shape = whole.type === 'array' || ofItems.type === 'array' ? 'list' : declaredShape(steps);
  if (shape === 'single') return singleSchema(steps, () => true, around);
  const items = itemSchema(steps, around);
  const list = uniqueByIdentity(withItems(meet({ type: 'array' }, whole), items), steps);
  if (shape === 'list' && !isNever(list)) return list;

  const single = singleSchema(steps, () => true, around);
  const isTyped = (single.type ?? single.anyOf ?? single.$ref) !== undefined || isNever(single);
  // Beside a branch without a type, any list would pass.
  return isTyped ? union([list, single]) : withItems(single, items);
}

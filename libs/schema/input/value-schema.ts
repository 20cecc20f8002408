import type { JsonSchema } from '../../wire/index.js';
import { acceptsNull, isNever, isOpen, meet, orNull, typesOf, union } from '../compose/index.js';
import { designTypeOf } from '../facts.js';
import { rulesSchema, type Converters, type Rule } from '../rules/index.js';
import type { Step } from './journey.js';
import { readingOf } from './reading.js';
import { isA, isCollection, isScalar } from './target.js';
import { goesUnchecked } from './verdict.js';

/** What the schema of one value needs from the schema around it. */
export interface Surroundings {
  converters?: Converters;
  /** The schema of an object that `@ValidateNested` checks. */
  nested: (steps: Step[]) => JsonSchema;
  /** Receives what the rules check beyond the schema. */
  unsaid: Set<string>;
}

const CONVERTED = new Map<unknown, { schema: JsonSchema; instance?: object }>([
  [String, { schema: { type: 'string' } }],
  [Number, { schema: { type: 'number' } }],
  [Boolean, { schema: { type: 'boolean' } }],
  [Date, { schema: { type: 'string' }, instance: new Date(0) }],
  [Buffer, { schema: { type: 'string' }, instance: Buffer.alloc(1) }],
]);

const eachRules = ({ rules }: Step): Rule[] => rules?.rules.filter(({ each }) => each) ?? [];
const wholeRules = ({ rules }: Step): Rule[] => rules?.rules.filter(({ each }) => !each) ?? [];
const allRules = ({ rules }: Step): Rule[] => rules?.rules ?? [];
const isArray = (schema: JsonSchema): boolean => schema.type === 'array';

/** The schema of a property's value, as the rules and conversions of these steps have it. */
export function valueSchema(steps: Step[], around: Surroundings): JsonSchema {
  const { converters, unsaid } = around;
  const nested = steps.some(({ rules }) => rules?.nested);

  const said = (rules: Rule[], instance?: object): JsonSchema => {
    const result = rulesSchema(rules, { converters, instance });
    for (const phrase of result.unsaid) unsaid.add(phrase);
    return result.schema;
  };
  const inEvery = (schemaIn: (step: Step) => JsonSchema): JsonSchema =>
    steps.reduce<JsonSchema>((schema, step) => meet(schema, schemaIn(step)), {});

  /** A value that is no list, under these rules. */
  const lone = (rulesIn: (step: Step) => Rule[]): JsonSchema => {
    const schema = inEvery((step) => {
      const { type, dynamic } = step.target;
      const converted = CONVERTED.get(type);
      if (converted) return meet(converted.schema, said(rulesIn(step), converted.instance));
      const asSent = said(rulesIn(step));
      if (dynamic) return {};
      // Only an object becomes an instance.
      if (!type || isCollection(type) || !(nested || asSent.type === 'object' || isNever(asSent))) return asSent;
      return meet({ type: 'object' }, said(rulesIn(step), readingOf(type, step.options).blank));
    });
    return nested && !steps.some(({ target }) => target.type === Date) ? meet(schema, around.nested(steps)) : schema;
  };

  const ofItems = inEvery((step) => said(eachRules(step)));
  const item = (): JsonSchema => {
    if (isArray(ofItems))
      return distinctScalars(
        withItems(
          ofItems,
          lone(() => []),
        ),
        steps,
      );
    const takesNull = steps.every((step) => !step.target.discriminator && (!step.rules?.nested || skipsNull(step)));
    return takesNull && acceptsNull(ofItems) ? orNull(lone(eachRules)) : lone(eachRules);
  };

  const { container, type } = steps[0].target;
  if (container === 'map' || type === Map) {
    const values = container && type !== Map ? item() : {};
    const map = meet(
      { type: 'object' },
      inEvery((step) => said(wholeRules(step), new Map([['key', 'value']]))),
    );
    return isOpen(values) ? map : meet(map, { additionalProperties: values });
  }

  const whole = inEvery((step) => said(wholeRules(step), container === 'set' ? new Set([0]) : undefined));
  const hasEach = steps.some((step) => eachRules(step).length > 0);
  if (!hasEach && !nested && steps.every(({ target }) => !target.type || isCollection(target.type))) {
    return distinctScalars(whole, steps);
  }
  const list = (): JsonSchema => distinctScalars(withItems(meet({ type: 'array' }, whole), item()), steps);
  if (isArray(whole) || isArray(ofItems)) return list();

  const [{ reading, member, absent }] = steps;
  const declared = designTypeOf(reading.dto, member.property);
  const isList = isA(declared, Array) || isA(declared, Set) || Array.isArray(absent);
  if (isList && (nested || !hasEach) && !isNever(list())) return list();
  const mayBeList =
    isList ||
    ((hasEach || steps.some(({ rules }) => rules?.nested === 'each')) &&
      !isScalar(declared) &&
      (declared === Object || declared !== type));
  const single = lone(allRules);
  if (!mayBeList) return single;
  // `each` lets a lone value pass too. A schema without a type would let any list pass for one.
  return typesOf(single) || single.anyOf || single.$ref || isNever(single)
    ? union([list(), single])
    : withItems(whole, item(), ofItems);
}

const skipsNull = (step: Step): boolean => goesUnchecked({ ...step, rules: undefined }, null);

function withItems(list: JsonSchema, items: JsonSchema, alone: JsonSchema = {}): JsonSchema {
  return meet(meet(list, alone), isOpen(items) ? {} : { items });
}

const COMPOSITE: JsonSchema = { anyOf: [{ type: 'object' }, { type: 'array' }] };

/** `@ArrayUnique` compares by identity, so equal objects and equal dates pass. */
function distinctScalars(list: JsonSchema, steps: Step[]): JsonSchema {
  if (!list.uniqueItems || !steps.flatMap(allRules).some(({ builtIn }) => builtIn?.decorator === 'ArrayUnique'))
    return list;
  const { uniqueItems, ...rest } = list;
  const items = list.items ?? {};
  if (steps.some(({ rules, target }) => rules?.nested || CONVERTED.get(target.type)?.instance)) return rest;
  if (isNever(meet(items, COMPOSITE))) return list;
  return typesOf(items) ? rest : meet(rest, { if: { contains: COMPOSITE }, else: { uniqueItems } });
}

import type { JsonSchema } from '../../wire/index.js';
import { meet, NEVER, portablePatterns, type Portable } from '../compose/index.js';
import { convert, type Converters } from './converters.js';
import { DATE_TEXT } from './date-rules.js';
import { labelOf, needsDate, passes, type Rule } from './rule.js';

interface RulesSchema {
  schema: JsonSchema;
  /** What the rules check beyond it, a phrase each. */
  unsaid: string[];
}

interface RulesOptions {
  converters?: Converters;
  /** The rules see an object like this one, made from the JSON: a Date, a Map, a Set or an instance of a class. */
  instance?: object;
}

function builtInSchema(rule: Rule, instance: object | undefined): JsonSchema {
  if (!rule.builtIn) return {};
  const { decorator, row } = rule.builtIn;
  if (instance instanceof Date && needsDate(rule)) return DATE_TEXT;
  if (instance && passes(rule, instance)) return {};
  // A blank instance is empty, but one made from a request need not be.
  const canFill = decorator === 'IsNotEmptyObject' && ![Date, Map, Set, Array].some((type) => instance instanceof type);
  if (instance && !canFill) return NEVER;
  return row.schema((rule.metadata.constraints ?? []) as never, (value) => passes(rule, value));
}

/** Rows write their patterns for JavaScript. Here they become patterns for every language. */
function portableSchemaOf(rule: Rule, instance: object | undefined): Portable {
  const flags = rule.builtIn?.row.flags?.((rule.metadata.constraints ?? []) as never) ?? 'u';
  return portablePatterns(builtInSchema(rule, instance), (pattern) => new RegExp(pattern, flags));
}

function unsaidBy(rule: Rule, hasLoosePattern: boolean): string | undefined {
  if (!rule.builtIn) return `the rule ${rule.name}`;
  const { unsaid, only } = rule.builtIn.row;
  if (!unsaid || only?.test((rule.metadata.constraints ?? []) as never, (value) => passes(rule, value)) === false) {
    return hasLoosePattern ? `a pattern (${labelOf(rule)})` : undefined;
  }
  return `${unsaid} (${labelOf(rule)})`;
}

/** What these rules, all on one value, say of it. `each` is not looked at: pass the rules of the items apart. */
export function rulesSchema(rules: Rule[], { converters, instance }: RulesOptions = {}): RulesSchema {
  let schema: JsonSchema = {};
  const unsaid: string[] = [];
  for (const rule of rules) {
    if (rule.conditional) {
      unsaid.push(`${labelOf(rule)} under a condition (validateIf)`);
      continue;
    }
    const portable = portableSchemaOf(rule, instance);
    schema = meet(schema, portable.schema);
    const converted = convert(rule.name, rule.metadata, converters);
    if (converted) schema = meet(schema, converted);
    const phrase = converted ? undefined : unsaidBy(rule, portable.loose);
    if (phrase) unsaid.push(phrase);
  }
  return { schema, unsaid };
}

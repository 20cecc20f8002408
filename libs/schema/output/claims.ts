import { memoized, type JsonSchema } from '../../wire/index.js';
import type { Class } from '../class.js';
import { isRule, passes, rulesOf, type Rule } from '../rules/index.js';
import { apiPropertiesOf, apiTypeOf } from './api-property.js';
import { allRulesOf } from './declarations.js';
import { isCollection, reflectedTypeOf } from './declared-type.js';
import type { Field } from './shape.js';
import { holdsForOutput } from './value-schema.js';

/** What a property's declarations claim of every value that goes out. */
export interface Claims {
  /** TypeScript's type; undefined where it recorded none that tells anything. */
  type: unknown;
  rules: Rule[];
  /** `@ValidateNested`, without or with `each`. */
  nested?: 'one' | 'each';
  api?: JsonSchema;
  /** The constraints in `api` hold. Swagger's plugin copies them from rules, whatever their groups and conditions. */
  documented: boolean;
  required: boolean;
  nullable: boolean;
}

/** A rule in a group checks only some requests, so a stored value may break it. */
const ungroupedRulesOf = memoized((dto: Class) => rulesOf(dto, { strictGroups: true }));

/** Unions, interfaces and aliases all reflect as Object. */
const tellsNothing = (type: unknown): boolean =>
  typeof type !== 'function' || ['Object', 'Function', 'Promise'].includes(type.name);

const refuses = (rule: Rule, value: unknown): boolean => rule.builtIn !== undefined && !passes(rule, value);

/** After a `@Transform`, only an `@ApiProperty` that contradicts TypeScript is known to be about the result. */
function transformedClaims(type: unknown, api: JsonSchema | undefined): Claims {
  const documented = apiTypeOf(api).type;
  const contradicts = !tellsNothing(type) && !isCollection(type) && documented !== undefined && documented !== type;
  if (!api || !contradicts) return { type: undefined, rules: [], documented: false, required: false, nullable: false };
  const required = (api.required as unknown) !== false;
  return { type: undefined, rules: [], api, documented: true, required, nullable: api.nullable === true };
}

export function claimsOf(dto: Class, { property, transformed }: Field): Claims {
  const api = apiPropertiesOf(dto).get(property);
  const reflected = reflectedTypeOf(dto, property);
  if (transformed) return transformedClaims(reflected, api);

  const { rules: all = [], skipped = [], conditional = false, nested } = allRulesOf(dto).get(property) ?? {};
  const skipsValues = conditional || skipped.some((value) => value !== undefined && value !== null);
  const ungrouped = ungroupedRulesOf(dto).get(property)?.rules ?? [];
  const setByServer = all.some((rule) => isRule(rule, 'IsEmpty'));
  const rules = skipsValues ? [] : ungrouped.filter(holdsForOutput);

  const optional = conditional || setByServer || skipped.includes(undefined) || (api?.required as unknown) === false;
  const mayBeUnion = reflected === undefined ? api?.type === (Object as unknown) : tellsNothing(reflected);
  const listsNull = rules.some((rule) => isRule(rule, 'IsIn', 'Equals') && !rule.each && passes(rule, null));
  const refusesNull = rules.some((rule) => isRule(rule, 'IsDefined', 'IsNotEmpty') && !rule.each);
  return {
    type: tellsNothing(reflected) ? undefined : reflected,
    rules,
    nested,
    api,
    documented: rules.length === all.length,
    required: !optional && (api !== undefined || rules.some((rule) => refuses(rule, undefined))),
    nullable:
      conditional || skipped.includes(null) || api?.nullable === true || listsNull || (mayBeUnion && !refusesNull),
  };
}

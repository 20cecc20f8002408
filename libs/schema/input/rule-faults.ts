import type { PropertyRules, Rule } from '../rules/index.js';
import type { Fault } from './input-field.js';

/** The `detail` of a missing member, which follows its name. */
export const IS_REQUIRED = 'is required';

/** The one fault of a missing member, in place of those that the validator found. */
export const requiredFault = (path: string[], messages: string[], detail = IS_REQUIRED): Fault => ({
  path,
  rule: 'required',
  detail,
  messages,
});

/** A list's own type comes before that of its items. */
const TYPE_RULES = ['isArray', 'isObject', 'isString', 'isBoolean', 'isNumber', 'isInt', 'isDate', 'isInstance'];
const PRESENCE_RULES = ['isDefined', 'isNotEmpty'];

const rankOf = ({ rule }: Fault): number => (TYPE_RULES.includes(rule) ? TYPE_RULES.indexOf(rule) : TYPE_RULES.length);

/** Of two rules with one name, class-validator keeps one message, and does not say whose. */
function argsOf(namesakes: Rule[]): unknown[] | undefined {
  const [rule, ...others] = namesakes;
  if (!rule?.builtIn || others.length > 0) return undefined;
  const constraints = (rule.metadata.constraints as unknown[] | undefined) ?? [];
  // `@IsEnum` stores the enum, and then its values.
  return (rule.name === 'isEnum' ? constraints.slice(1) : constraints).map((arg) =>
    typeof arg === 'object' && arg !== null && !Array.isArray(arg) ? undefined : arg,
  );
}

/** What a client is told of one member: only that it is missing, or else its broken rules, with a wrong type first. */
export function toldFaults(broken: Fault[], declared: PropertyRules | undefined, isMissing: boolean): Fault[] {
  const rulesBehind = ({ rule }: Fault): Rule[] => declared?.rules.filter(({ name }) => name === rule) ?? [];
  const messages = broken.map(({ detail }) => detail);
  // If only custom rules failed, their messages stay: such a rule may be about several members.
  if (isMissing && broken.some((fault) => rulesBehind(fault).some(({ builtIn }) => builtIn))) {
    const isWorded = ({ name, metadata }: Rule): boolean => PRESENCE_RULES.includes(name) && Boolean(metadata.message);
    const worded = broken.find((fault) => rulesBehind(fault).some(isWorded));
    return [requiredFault(broken[0].path, messages, worded?.detail)];
  }
  return broken
    .toSorted((one, other) => rankOf(one) - rankOf(other))
    .map((fault, index) => ({ ...fault, args: argsOf(rulesBehind(fault)), messages: index === 0 ? messages : [] }));
}

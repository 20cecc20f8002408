import type { Issue } from './standard-schema.js';

/** What zod, Valibot and ArkType tell of a broken rule, beyond the standard. */
interface Details extends Issue {
  kind?: string;
  type?: string;
  origin?: string;
  inclusive?: boolean;
  [argument: string]: unknown;
}

/** By an issue's code, the member that holds the rule's argument. */
const ARGUMENTS = new Map(
  Object.entries({
    too_small: 'minimum',
    too_big: 'maximum',
    not_multiple_of: 'divisor',
    invalid_value: 'values',
    invalid_format: 'format',
    invalid_type: 'expected',
    min: 'rule',
    max: 'rule',
    minLength: 'rule',
    maxLength: 'rule',
    exactLength: 'rule',
    divisor: 'rule',
    unit: 'unit',
  }),
);

/** The name and the arguments of the rule that an issue is about, as far as its library gives them. */
export function ruleOfIssue(issue: Issue): Pick<Issue, 'code' | 'args'> {
  const details = issue as Details;
  const { code, args, kind, type, origin, inclusive = true, requirement } = details;
  if (code === undefined && kind === 'validation')
    return { code: type, args: typeof requirement === 'object' && !Array.isArray(requirement) ? [] : [requirement] };
  const member = ARGUMENTS.get(code ?? '');
  if (args || !member) return { code, args };
  // zod has one code for a length, a count and a number, with or without the limit itself.
  const isBound = code === 'too_small' || code === 'too_big';
  return { code, args: [details[member], ...(isBound ? [{ origin, inclusive }] : [])] };
}

import { FORM_TEXTS } from './form-texts.js';

type Ask = (text: string, rule?: { rule: string; args?: unknown[] }) => string | undefined;

const LIMITS = {
  minimum: 'must not be less than {0}',
  maximum: 'must not be greater than {0}',
  exclusiveMinimum: 'must be greater than {0}',
  exclusiveMaximum: 'must be less than {0}',
  multipleOf: 'must be a multiple of {0}',
  minLength: 'must have at least {0} characters',
  maxLength: 'must have at most {0} characters',
  minItems: 'must have at least {0} items',
  maxItems: 'must have at most {0} items',
};
const TYPES = { string: 'text', number: 'a number', integer: 'a whole number' };
const FORMATS = ['email', 'uri', 'uuid', 'date', 'date-time'];

/** The key by which a form looks a violation up, and what `translate` is asked for it. */
type Asked = [key: string, text: string, rule: string, args?: unknown[]];

/** The violations that a form can find before it sends. */
const VIOLATIONS: Asked[] = [
  ['required', 'is required', 'required'],
  ['pattern', 'is not in the expected form', 'pattern'],
  ['uniqueItems', 'must not hold the same item twice', 'uniqueItems'],
  ['enum', 'must be one of {0}', 'enum', [['{0}']]],
  ...Object.entries(LIMITS).map(([rule, text]): Asked => [rule, text, rule, ['{0}']]),
  ...Object.entries(TYPES).map(([type, name]): Asked => [`type ${type}`, `must be ${name}`, 'type', [type]]),
  ...FORMATS.map((format): Asked => [`format ${format}`, `must be a valid ${format}`, 'format', [format]]),
];

/** The translations that the page carries, so that a form needs no request to speak. */
export interface Translations {
  texts: Record<string, string>;
  rules: Record<string, string>;
}

export function translationsFrom(translate: Ask): Translations {
  const entry = (key: string, text: string, given: string | undefined): [string, string][] =>
    // A catalogue that computes with a limit cannot do so with its placeholder.
    given && given !== text && !/NaN|undefined/.test(given) ? [[key, given]] : [];
  return {
    texts: Object.fromEntries(FORM_TEXTS.flatMap((text) => entry(text, text, translate(text)))),
    rules: Object.fromEntries(
      VIOLATIONS.flatMap(([key, text, rule, args]) => entry(key, text, translate(text, { rule, args }))),
    ),
  };
}

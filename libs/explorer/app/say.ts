import type { Translate } from '../../client/index.js';
import type { FORM_TEXTS } from '../form-texts.js';
import type { Translations } from '../translations.js';
import { textOf } from './values.js';

// The model of a form also runs where there is no page.
const given = (globalThis.document as Document | undefined)?.getElementById('explorer')?.dataset.translations;
const { texts = {}, rules = {} } = JSON.parse(given ?? '{}') as Partial<Translations>;

const filledIn = (template: string, values: string[]): string =>
  template.replace(/\{(\d)\}/g, (whole, index: number) => values[index] ?? whole);

/** One of a form's own texts, in the reader's language where the server has it. */
export const say = (text: (typeof FORM_TEXTS)[number], ...values: string[]): string =>
  filledIn(texts[text] ?? text, values);

/** A label within a sentence. Other languages than English have their own rules for capitals. */
export const nounIn = (label: string): string => (Object.keys(texts).length ? label : label.toLowerCase());

export const translateViolation: Translate = (_text, { rule = '', args = [] }) => {
  const value = [args[0]].flat().map(textOf).join(', ');
  const template = rules[`${rule} ${value}`] ?? rules[rule];
  return template && filledIn(template, [value]);
};

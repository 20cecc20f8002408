import { anyCaseOf, codeList, codesThatPass, lazily, UPPER } from './code-lists.js';
import { exact, looser, somewhere, TEXT, whole, type RuleTable } from './row.js';

const CHECK_DIGIT = 'the check digit';
const HAS_DIGIT = somewhere('\\d');

export const registryRules: RuleTable = {
  IsISO31661Alpha2: codeList(UPPER, 2),
  IsISO31661Alpha3: codeList(UPPER, 3),
  IsISO31661Numeric: codeList('0123456789', 3),
  IsISO4217CurrencyCode: codeList(UPPER, 3),
  IsISO6391: codeList(UPPER.toLowerCase(), 2),
  IsLocale: looser(whole('(?:[A-Za-z]{2,8}(?:[_-][A-Za-z0-9_-]+)?|[ix]-[A-Za-z0-9_-]+)'), 'the order of the subtags'),
  IsTimeZone: looser({ type: 'string', minLength: 1 }, 'that the time zone exists'),
  IsBIC: lazily((passes) => {
    const countries = codesThatPass(UPPER, 2, (country) => passes(`BANK${country as string}00`));
    return whole(`[A-Za-z]{4}${anyCaseOf(countries)}[A-Za-z0-9]{2}(?:[A-Za-z0-9]{3})?`);
  }),
  IsISRC: exact(whole('[A-Z]{2}[A-Z0-9]{3}\\d{7}')),
  IsIBAN: looser({ ...HAS_DIGIT, minLength: 15 }, "the country's layout and the check digits"),
  IsCreditCard: looser({ ...HAS_DIGIT, minLength: 12 }, 'the issuer and the check digit'),
  IsISBN: {
    schema: ([version]: [unknown]) => {
      const more = { 10: '{9}[\\dX]', 13: '{13}' }[String(version)] ?? '{9}(?:X|\\d|(?:\\d[\\s-]*){3}\\d)';
      return whole(`[\\s-]*(?:\\d[\\s-]*)${more}${more === '{13}' ? '' : '[\\s-]*'}`);
    },
    unsaid: CHECK_DIGIT,
  },
  IsEAN: looser(whole('(?:\\d{8}|\\d{13,14})'), CHECK_DIGIT),
  IsISIN: looser(whole('[A-Z]{2}[A-Z0-9]{9}\\d'), CHECK_DIGIT),
  IsISSN: {
    schema: ([options]: [{ require_hyphen?: boolean; case_sensitive?: boolean }?]) =>
      whole(`\\d{4}-${options?.require_hyphen ? '' : '?'}\\d{3}[\\dX${options?.case_sensitive ? '' : 'x'}]`),
    unsaid: CHECK_DIGIT,
  },
  IsPostalCode: looser({ type: 'string', minLength: 1 }, "the country's layout"),
  IsPassportNumber: looser({ type: 'string', minLength: 1 }, "the country's layout"),
  IsIdentityCard: looser(TEXT, "the country's layout and check digits"),
  IsTaxId: looser(TEXT, "the country's layout and check digits"),
  IsMobilePhone: looser({ type: 'string', minLength: 1 }, "the country's numbering plan"),
  IsPhoneNumber: looser({ type: 'string', minLength: 1 }, "the country's numbering plan"),
};

import { addressRules } from './address-rules.js';
import { collectionRules } from './collection-rules.js';
import { commonRules } from './common-rules.js';
import { dateRules } from './date-rules.js';
import { encodingRules } from './encoding-rules.js';
import { numberRules } from './number-rules.js';
import { numeralRules } from './numeral-rules.js';
import { registryRules } from './registry-rules.js';
import type { RuleTable } from './row.js';
import { textRules } from './text-rules.js';

/** Every decorator of class-validator that checks a value, under the manual's headings. */
export const RULE_TABLES: Record<string, RuleTable> = {
  'Presence and constants': commonRules,
  Numbers: numberRules,
  'Arrays and objects': collectionRules,
  Text: textRules,
  'Numbers in text': numeralRules,
  Dates: dateRules,
  Addresses: addressRules,
  'Encodings and identifiers': encodingRules,
  'Codes and registries': registryRules,
};

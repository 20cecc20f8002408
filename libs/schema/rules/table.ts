import { addressRules } from './address-rules.js';
import { collectionRules, commonRules, numberRules } from './common-rules.js';
import { dateRules } from './date-rules.js';
import { encodingRules, registryRules } from './identifier-rules.js';
import type { RuleTable } from './row.js';
import { numeralRules, textRules } from './text-rules.js';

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

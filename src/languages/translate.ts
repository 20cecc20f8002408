import type { Translate } from 'nestjs-halyard';
import { FORM_TEXTS } from './german-form-texts.js';
import { PROBLEM_TEXTS, SHOP_TEXTS } from './german-texts.js';

const TEXTS = new Map(Object.entries({ ...SHOP_TEXTS, ...PROBLEM_TEXTS, ...FORM_TEXTS }));

/** Each under class-validator's name, and under the keyword by which a narrowing and a client report it. */
const RULES: [names: string[], text: string][] = [
  [['required'], 'Diese Angabe fehlt.'],
  [['min', 'minimum'], 'Mindestens {0}.'],
  [['max', 'maximum'], 'Höchstens {0}.'],
  [['minLength'], 'Mindestens {0} Zeichen.'],
  [['maxLength'], 'Höchstens {0} Zeichen.'],
  [['arrayMinSize', 'minItems'], 'Zu wenige Einträge: mindestens {0}.'],
  [['arrayMaxSize', 'maxItems'], 'Zu viele Einträge: höchstens {0}.'],
  [['isIn', 'enum'], 'Erlaubt sind: {0}.'],
  [['isInt'], 'Bitte eine ganze Zahl angeben.'],
  [['isString'], 'Bitte einen Text angeben.'],
  [['isBoolean', 'isArray', 'isObject', 'nestedValidation', 'type'], 'Diese Art von Wert ist hier nicht erlaubt.'],
  [['matches', 'isEmail', 'pattern', 'format'], 'Das Format stimmt nicht.'],
  [['whitelistValidation', 'additionalProperties'], 'Diese Angabe ist nicht vorgesehen.'],
  [['onSale'], 'Dieses Produkt ist nicht im Verkauf.'],
  [['contentMediaType'], 'Bitte ein Bild als PNG, JPEG oder WebP wählen.'],
];

export const translate: Translate = (text, { language, rule = '', args = [] }) => {
  if (language !== 'de') return undefined;
  const [, ofRule] = RULES.find(([names]) => names.includes(rule)) ?? [];
  // A pattern may have a message of its own.
  const own = ofRule && rule !== 'matches' ? undefined : TEXTS.get(text);
  return own ?? ofRule?.replace('{0}', () => [args[0]].flat().join(', '));
};

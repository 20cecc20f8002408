import { isNever } from '../compose/index.js';
import { designTypeOf } from '../facts.js';
import { isRule, labelOf, needsDate, rulesOf } from '../rules/index.js';
import type { PropertyStage } from './journey.js';
import { forbids } from './pipe-options.js';
import { classesOf, isA, isCollection } from './target.js';
import { valueSchema } from './value-schema.js';

const has = ({ rules }: PropertyStage, ...decorators: string[]): boolean =>
  Boolean(rules?.rules.some((rule) => isRule(rule, ...decorators)));

const declaredType = ({ reading, member }: PropertyStage): unknown => designTypeOf(reading.dto, member.property);

export interface InputWarning {
  code: 'always-refused' | 'unchecked-value' | 'lost-default';
  where: string;
  text: string;
}

export type Mistake = Omit<InputWarning, 'where'>;

export const refused = (text: string): Mistake => ({ code: 'always-refused', text });
const unchecked = (text: string): Mistake => ({ code: 'unchecked-value', text });

/** The first that finds a mistake in a property is the one reported. */
export const MISTAKES: ((step: PropertyStage) => Mistake | false | undefined)[] = [
  ({ rules, target, options }) =>
    rules?.nested &&
    !target.dynamic &&
    !classesOf(target).length &&
    (forbids(options) && !isCollection(target.type)
      ? refused('it has @ValidateNested but no class, so every key of its value is refused: add @Type(() => TheClass).')
      : unchecked('it has @ValidateNested but no class, so its value is not checked: add @Type(() => TheClass).')),
  (step) =>
    step.rules?.rules.some(needsDate) &&
    step.target.type !== Date &&
    refused('it needs a Date, which JSON does not have, so every value is refused: add @Type(() => Date).'),
  (step) =>
    has(step, 'IsDateString', 'IsISO8601', 'IsRFC3339', 'IsString') &&
    step.target.type === Date &&
    refused(
      'it is converted to a Date before a rule that needs text, so every value is refused: use @IsDate, or declare it a string.',
    ),
  (step) =>
    declaredType(step) === Map &&
    step.target.container !== 'map' &&
    step.rules?.rules.some(({ each }) => each) &&
    unchecked(
      'it is a Map that nothing fills from JSON, so `each` never sees its values: add @Type(() => TheValueType).',
    ),
  ({ target, serialised }) =>
    serialised &&
    target.discriminator &&
    target.container === 'set' &&
    refused(
      'it is a Set with a discriminator, on which a pipe without `transform` throws: make it an array, or set transform.',
    ),
  (step) => {
    const held = step.rules?.nested ? undefined : classesOf(step.target).find((dto) => rulesOf(dto).size > 0);
    return step.rules && held && unchecked(`it holds ${held.name}, whose rules do not run: add @ValidateNested().`);
  },
  (step) => {
    const schema = valueSchema([step], { nested: () => ({ type: 'object' }), unsaid: new Set() });
    const labels = step.rules?.rules.map(labelOf).join(', ');
    if (isNever(schema))
      return refused(`it has rules that no value passes (${labels}): remove the one that does not fit its type.`);
    if (step.target.type === Array && isNever(schema.items ?? {})) {
      return refused(
        'it has its objects turned into arrays by implicit conversion, so they are refused: add @Type(() => Object).',
      );
    }
    const isScalarRule = typeof schema.type === 'string' && schema.type !== 'array' && schema.type !== 'object';
    return (
      isScalarRule &&
      isA(declaredType(step), Array) &&
      refused(`it is an array, which its rules refuse (${labels}): give them { each: true }.`)
    );
  },
];

import { instantiate, type Class } from '../class.js';
import { isNever } from '../compose/index.js';
import { designTypeOf } from '../facts.js';
import { isRule, labelOf, needsDate, rulesOf } from '../rules/index.js';
import type { ValidationOptions } from './input-field.js';
import { journeyOf, rootStage, type PropertyStage } from './journey.js';
import { alwaysForbidden, forbids, isUnknownValue, readingOf, type Reading } from './reading.js';
import { classesOf, isA, isCollection } from './target.js';
import { changeOf } from './tidying.js';
import { valueSchema } from './value-schema.js';
import { mayBeAbsent } from './verdict.js';

const has = ({ rules }: PropertyStage, ...decorators: string[]): boolean =>
  Boolean(rules?.rules.some((rule) => isRule(rule, ...decorators)));

const declaredType = ({ reading, member }: PropertyStage): unknown => designTypeOf(reading.dto, member.property);

interface InputWarning {
  code: 'always-refused' | 'unchecked-value' | 'lost-default';
  where: string;
  text: string;
}

type Mistake = Omit<InputWarning, 'where'>;

const refused = (text: string): Mistake => ({ code: 'always-refused', text });
const unchecked = (text: string): Mistake => ({ code: 'unchecked-value', text });

/** The first that finds a mistake in a property is the one reported. */
const MISTAKES: ((step: PropertyStage) => Mistake | false | undefined)[] = [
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

function warningsOn(reading: Reading, droppedKey: string | undefined): InputWarning[] {
  const { dto, members, options } = reading;
  if (isUnknownValue(reading)) {
    return [
      {
        where: dto.name,
        ...refused(
          'it has no rule that counts here, so forbidUnknownValues refuses every body: give its properties rules.',
        ),
      },
    ];
  }
  const warnings = alwaysForbidden(reading).map((property) => {
    const fix = rulesOf(dto).has(property)
      ? "put one of its rules in the pipe's groups"
      : 'give it a rule or @Allow(), or mark it `declare`';
    return {
      where: `${dto.name}.${property}`,
      ...refused(
        `it is on every instance but not on the whitelist, so forbidNonWhitelisted refuses every body: ${fix}.`,
      ),
    };
  });
  for (const { property, name } of members.values()) {
    const { steps, missed } = journeyOf([rootStage(reading)], property, name === droppedKey ? undefined : name);
    const say = (mistake: Mistake): number => warnings.push({ where: `${dto.name}.${property}`, ...mistake });
    if (!missed.every(mayBeAbsent)) {
      const fix =
        name === droppedKey ? 'set keepDiscriminatorProperty' : 'add @Expose(), or limit @Exclude to toPlainOnly';
      say(refused(`it is required but dropped before it is checked, so every body is refused: ${fix}.`));
    }
    for (const step of steps.filter(({ member }) => changeOf(member) === 'none' && !member.target.dynamic)) {
      const mistake = MISTAKES.map((find) => find(step)).find(Boolean);
      if (mistake) say(mistake);
      else if (step.absent === undefined && step.member.exposed && instantiate(dto)[property] !== undefined) {
        if (!options.transformOptions?.exposeDefaultValues)
          say({
            code: 'lost-default',
            text: 'it loses its default to @Expose: set exposeDefaultValues in transformOptions.',
          });
      }
    }
  }
  return warnings;
}

/** Declarations, in the class and those inside it, that make the pipe refuse everything or check nothing. */
export function inputWarnings(dto: Class, validation?: ValidationOptions): InputWarning[] {
  const pending = new Map<Class, string | undefined>([[dto, undefined]]);
  const warnings: InputWarning[] = [];
  for (const [next, droppedKey] of pending) {
    const reading = readingOf(next, validation);
    warnings.push(...warningsOn(reading, droppedKey));
    for (const { rules, target } of reading.members.values()) {
      const { discriminator } = target;
      const classes = discriminator?.subTypes.map(({ value }) => value) ?? classesOf(target);
      for (const nested of rules?.nested ? classes : []) {
        if (!pending.has(nested)) pending.set(nested, discriminator?.kept ? undefined : discriminator?.property);
      }
    }
  }
  return warnings;
}

import type { Class } from '../class.js';
import { isNever } from '../compose/index.js';
import { designTypeOf } from '../facts.js';
import { labelOf, rulesOf } from '../rules/index.js';
import type { ValidationOptions } from './input-field.js';
import { journeyOf, rootStage, type PropertyStage } from './journey.js';
import { alwaysForbidden, forbids, instantiate, isUnknownValue, readingOf, type Reading } from './reading.js';
import { classesOf, isA, isCollection } from './target.js';
import { changeOf } from './tidying.js';
import { valueSchema } from './value-schema.js';
import { mayBeAbsent } from './verdict.js';

const has = ({ rules }: PropertyStage, ...decorators: string[]): boolean =>
  Boolean(rules?.rules.some(({ builtIn }) => builtIn && decorators.includes(builtIn.decorator)));

const declaredType = ({ reading, member }: PropertyStage): unknown => designTypeOf(reading.dto, member.property);

/** Each gives the rest of a sentence about a property, or nothing. The first that speaks is the one reported. */
const MISTAKES: ((step: PropertyStage) => string | false | undefined)[] = [
  (step) =>
    step.rules?.nested &&
    !step.target.dynamic &&
    !classesOf(step.target).length &&
    `has @ValidateNested but no class, so ${
      forbids(step.options) && !isCollection(step.target.type)
        ? 'every key of its value is refused'
        : 'its value is not checked'
    }: add @Type(() => TheClass).`,
  (step) =>
    has(step, 'IsDate', 'MinDate', 'MaxDate') &&
    step.target.type !== Date &&
    'needs a Date, which JSON does not have, so every value is refused: add @Type(() => Date).',
  (step) =>
    has(step, 'IsDateString', 'IsISO8601', 'IsRFC3339', 'IsString') &&
    step.target.type === Date &&
    'is converted to a Date before a rule that needs text, so every value is refused: use @IsDate, or declare it a string.',
  (step) =>
    declaredType(step) === Map &&
    step.target.container !== 'map' &&
    step.rules?.rules.some(({ each }) => each) &&
    'is a Map that nothing fills from JSON, so `each` never sees its values: add @Type(() => TheValueType).',
  ({ target, serialised }) =>
    serialised &&
    target.discriminator &&
    target.container === 'set' &&
    'is a Set with a discriminator, on which a pipe without `transform` throws: make it an array, or set transform.',
  (step) => {
    const unchecked = step.rules?.nested ? undefined : classesOf(step.target).find((dto) => rulesOf(dto).size > 0);
    return step.rules && unchecked && `holds ${unchecked.name}, whose rules do not run: add @ValidateNested().`;
  },
  (step) => {
    const schema = valueSchema([step], { nested: () => ({ type: 'object' }), unsaid: new Set() });
    const labels = step.rules?.rules.map(labelOf).join(', ');
    if (isNever(schema))
      return `has rules that no value passes (${labels}): remove the one that does not fit its type.`;
    if (step.target.type === Array && isNever(schema.items ?? {})) {
      return 'has its objects turned into arrays by implicit conversion, so they are refused: add @Type(() => Object).';
    }
    const isScalarRule = typeof schema.type === 'string' && schema.type !== 'array' && schema.type !== 'object';
    return (
      isScalarRule &&
      isA(declaredType(step), Array) &&
      `is an array, which its rules refuse (${labels}): give them { each: true }.`
    );
  },
];

function warningsOn(reading: Reading, droppedKey: string | undefined): string[] {
  const { dto, members, options } = reading;
  if (isUnknownValue(reading)) {
    return [
      `${dto.name} has no rule that counts here, so forbidUnknownValues refuses every body: give its properties rules.`,
    ];
  }
  const warnings = alwaysForbidden(reading).map((property) => {
    const fix = rulesOf(dto).has(property)
      ? "put one of its rules in the pipe's groups"
      : 'give it a rule or @Allow(), or mark it `declare`';
    return `${dto.name}.${property} is on every instance but not on the whitelist, so forbidNonWhitelisted refuses every body: ${fix}.`;
  });
  for (const { property, name } of members.values()) {
    const { steps, missed } = journeyOf([rootStage(reading)], property, name === droppedKey ? undefined : name);
    const say = (rest: string): number => warnings.push(`${dto.name}.${property} ${rest}`);
    if (!missed.every(mayBeAbsent)) {
      const fix =
        name === droppedKey ? 'set keepDiscriminatorProperty' : 'add @Expose(), or limit @Exclude to toPlainOnly';
      say(`is required but dropped before it is checked, so every body is refused: ${fix}.`);
    }
    for (const step of steps.filter(({ member }) => changeOf(member) === 'none' && !member.target.dynamic)) {
      const mistake = MISTAKES.map((find) => find(step)).find(Boolean);
      if (mistake) say(mistake);
      else if (step.absent === undefined && step.member.exposed && instantiate(dto)[property] !== undefined) {
        if (!options.transformOptions?.exposeDefaultValues)
          say('loses its default to @Expose: set exposeDefaultValues in transformOptions.');
      }
    }
  }
  return warnings;
}

/** Declarations, in the class and those inside it, that make the pipe refuse everything or check nothing. */
export function inputWarnings(dto: Class, validation?: ValidationOptions): string[] {
  const pending = new Map<Class, string | undefined>([[dto, undefined]]);
  const warnings: string[] = [];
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

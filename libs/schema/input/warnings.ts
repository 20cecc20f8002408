import { instantiate, type Class } from '../class.js';
import { rulesOf } from '../rules/index.js';
import type { ValidationOptions } from './input-field.js';
import { journeyOf, rootStage } from './journey.js';
import { MISTAKES, refused, type InputWarning, type Mistake } from './property-mistakes.js';
import { alwaysForbidden, isUnknownValue, readingOf, type Reading } from './reading.js';
import { classesOf } from './target.js';
import { changeOf } from './tidying.js';
import { mayBeAbsent } from './verdict.js';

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

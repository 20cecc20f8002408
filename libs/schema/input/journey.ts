import type { ValidationOptions } from './input-field.js';
import { forbids, handsOn, type Member, type Reading } from './reading.js';
import type { Target } from './target.js';
import { keysTaken, lookUp } from './transformer.js';

/** One pipe at work on one object. */
export interface Stage {
  reading: Reading;
  /** False for a nested object that this pipe only converts. */
  validates: boolean;
  /** The pipe turns the object back into a plain one. */
  serialised: boolean;
}

/** One pipe at work on one property. */
export interface Step {
  reading: Reading;
  options: ValidationOptions;
  member: Member;
  rules: Member['rules'];
  /** Its own conversion, or else one that an earlier pipe handed on. */
  target: Target;
  /** What it holds here when nothing was sent. */
  absent: unknown;
  /** The pipe turns the value back into a plain one. */
  serialised: boolean;
}

/** What becomes of a key of the request as it goes through the pipes in turn. */
interface Journey {
  /** Where the value that was sent is looked at. */
  steps: Step[];
  /** Where the property is checked without it, because it was dropped on the way. */
  missed: Step[];
  /** A pipe forbids the key. */
  refused: boolean;
}

/** A pipe at work on the whole body. */
export const rootStage = (reading: Reading): Stage => ({
  reading,
  validates: true,
  serialised: handsOn(reading.options) === 'serialised',
});

function arrives({ members, takes, options }: Reading, property: string, key: string): boolean {
  const member = members.get(property);
  if (!member) return takes(key);
  if (key === member.name) return member.read;
  // The exposed name is read last, and overwrites even with nothing.
  const { exposeUnsetFields, exposeDefaultValues } = options.transformOptions ?? {};
  return takes(key) && (!member.exposed || exposeUnsetFields === false || exposeDefaultValues === true);
}

function keyAfter({ dto, options }: Reading, property: string): string | undefined {
  if (options.transform) return property;
  if (!keysTaken(dto, [property], options.transformOptions, 'out').has(property)) return undefined;
  return lookUp.findExposeMetadata(dto, property)?.options?.name ?? property;
}

/** `sentAs` is undefined for a key that is removed before the first pipe looks. */
export function journeyOf(stages: Stage[], property: string, sentAs: string | undefined): Journey {
  const journey: Journey = { steps: [], missed: [], refused: false };
  let key = sentAs;
  let handed: Partial<Pick<Step, 'target' | 'absent'>> = {};
  stages.forEach(({ reading, validates, serialised }, index) => {
    const { options, blank } = reading;
    const member = reading.members.get(property);
    const arrived = key !== undefined && arrives(reading, property, key);
    const stripped = validates && Boolean(options.whitelist) && !member?.rules;
    journey.refused ||= arrived && stripped && forbids(options);
    const step = member && {
      reading,
      options,
      member,
      rules: validates ? member.rules : undefined,
      target: member.target.type || member.target.dynamic ? member.target : (handed.target ?? member.target),
      absent: (arrived ? handed.absent : undefined) ?? (member.computed ? undefined : blank[property]),
      serialised: serialised && member.target.type !== undefined && keyAfter(reading, property) !== undefined,
    };
    if (step && !stripped) (arrived ? journey.steps : journey.missed).push(step);
    if (index === stages.length - 1 || handsOn(options) === 'original') return;
    key = arrived && !stripped ? keyAfter(reading, property) : undefined;
    handed = step ?? {};
  });
  return journey;
}

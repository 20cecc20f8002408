import { transformerMetadata } from '../transformer-metadata.js';
import type { ValidationOptions } from './input-field.js';
import { forbids, handsOn } from './pipe-options.js';
import type { Member, Reading } from './reading.js';
import { classesOf, targetOf, type Target } from './target.js';
import { keysTaken } from './transformer.js';

/** One pipe at work on one object. */
export interface Stage {
  reading: Reading;
  /** False for a nested object that this pipe only converts. */
  validates: boolean;
  /** The pipe turns the object back into a plain one. */
  serialised: boolean;
}

/** One pipe at work on one property. */
export interface PropertyStage {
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
  steps: PropertyStage[];
  /** Where the property is checked without it, because it was dropped on the way. */
  missed: PropertyStage[];
  /** A pipe forbids the key. */
  refused: boolean;
}

/** What one pipe leaves of a property for the next. */
type Handed = Partial<Pick<PropertyStage, 'target' | 'absent'>>;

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
  return transformerMetadata().findExposeMetadata(dto, property)?.options?.name ?? property;
}

/** Implicit conversion and defaults also reach a property that has no rule in this pipe's groups. */
const undeclared = ({ dto, options, blank }: Reading, property: string): Handed => ({
  target: targetOf(dto, property, options.transformOptions),
  absent: Object.hasOwn(blank, property) ? blank[property] : undefined,
});

/** An instance that is serialised again reaches the next pipe with no class. */
const handedOn = ({ options }: Reading, { target, absent }: Handed): Handed =>
  handsOn(options) === 'serialised' && target && classesOf(target).length > 0 ? { absent } : { target, absent };

/** `sentAs` is undefined for a key that is removed before the first pipe looks. */
export function journeyOf(stages: Stage[], property: string, sentAs: string | undefined): Journey {
  const journey: Journey = { steps: [], missed: [], refused: false };
  let key = sentAs;
  // A default goes on to the next pipe even where the value that was sent has been dropped.
  let handedAs: string | undefined;
  let handed: Handed = {};
  stages.forEach(({ reading, validates, serialised }, index) => {
    const { options, blank } = reading;
    const member = reading.members.get(property);
    const arrived = key !== undefined && arrives(reading, property, key);
    const inherits = handedAs !== undefined && arrives(reading, property, handedAs);
    const stripped = validates && Boolean(options.whitelist) && !member?.rules;
    journey.refused ||= arrived && stripped && forbids(options);
    const step = member && {
      reading,
      options,
      member,
      rules: validates ? member.rules : undefined,
      target: member.target.type || member.target.dynamic ? member.target : (handed.target ?? member.target),
      absent: (inherits ? handed.absent : undefined) ?? (member.computed ? undefined : blank[property]),
      serialised: serialised && member.target.type !== undefined && keyAfter(reading, property) !== undefined,
    };
    if (step && !stripped) (arrived ? journey.steps : journey.missed).push(step);
    if (index === stages.length - 1 || handsOn(options) === 'original') return;
    handedAs = stripped ? undefined : keyAfter(reading, member ? property : (key ?? handedAs ?? property));
    key = arrived ? handedAs : undefined;
    handed = handedOn(reading, step ?? undeclared(reading, property));
  });
  return journey;
}

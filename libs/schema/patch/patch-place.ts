import type { Class } from '../class.js';
import type { ValidationOptions } from '../input/input-field.js';
import { readingOf, type Reading } from '../input/reading.js';
import { classesOf } from '../input/target.js';
import { BodyMember } from './body-member.js';
import type { ResourceMembers } from './resource-members.js';

interface Facts {
  /** The body's classes here: several for a discriminator. */
  classes: Class[];
  options: ValidationOptions | undefined;
  /** An object here becomes a Map, and the classes are those of its values. */
  isMap?: boolean;
  /** Undefined inside a value that replaces the old one whole. */
  resource: ResourceMembers | undefined;
  /** Each item of a list here is a patch of its own. */
  isBulk: boolean;
}

/** A place in a PATCH's body, and what the resource has there. The handler's body and the schema both go by it. */
export class PatchPlace {
  readonly resource: ResourceMembers | undefined;
  private readonly readings: Reading[];

  constructor(private readonly facts: Facts) {
    this.resource = facts.resource;
    this.readings = facts.isMap ? [] : facts.classes.map((dto) => readingOf(dto, facts.options));
  }

  /** A class declares the members here. */
  get hasClass(): boolean {
    return this.readings.some(({ members }) => members.size > 0);
  }

  expects(dto: Class): boolean {
    return this.readings.some((reading) => reading.dto === dto);
  }

  with(facts: Partial<Facts>): PatchPlace {
    return new PatchPlace({ ...this.facts, ...facts });
  }

  /** An instance's keys are properties. Those of a plain object or a schema are names on the wire. */
  member(key: string, isProperty = false): BodyMember {
    return new BodyMember(this.readings, key, isProperty);
  }

  losesDefault({ names }: BodyMember): boolean {
    return this.resource?.has(names) ?? false;
  }

  /** A member that the resource does not have may wrap the changes, as in `{ "user": { … } }`. */
  inside(member: BodyMember): PatchPlace {
    if (this.facts.isMap) return this.with({ isMap: false });
    const targets = member.declarations.map(({ target }) => target);
    return this.with({
      classes: [...new Set(targets.flatMap(classesOf))],
      isMap: targets.some(({ container }) => container === 'map'),
      ...(this.losesDefault(member) && { resource: this.resource!.inside(member.names), isBulk: false }),
    });
  }

  /** A list replaces the old one, so its items are new, and keep their defaults. */
  items(): PatchPlace {
    return this.with(this.facts.isBulk ? { isBulk: false } : { resource: undefined });
  }
}

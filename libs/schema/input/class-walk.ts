import type { Class } from '../class.js';
import type { ValidationOptions } from './input-field.js';
import { readingOf, type Member, type Reading } from './reading.js';
import { classesOf } from './target.js';

/** A place in a body, as the classes see it. An array's items are in the same place as the array. */
export class ClassWalk {
  /** Where no class is expected. */
  static readonly FREE = new ClassWalk([], false, false);

  private readonly members = new Map<string, Member[]>();
  private readonly steps = new Map<Member[] | undefined, ClassWalk>();

  private constructor(
    private readonly readings: Reading[],
    /** class-validator takes whatever stands here for an object. */
    readonly isValidated: boolean,
    /** An object here becomes a Map. */
    readonly isMap: boolean,
    /** A discriminator, or a `@Transform`, reads members that the class need not declare. */
    private readonly isReadElsewhere: (name: string) => boolean = () => false,
  ) {
    for (const member of readings.flatMap(({ members }) => [...members.values()])) {
      for (const name of [member.name, member.alias ?? []].flat())
        this.members.set(name, [...(this.members.get(name) ?? []), member]);
    }
  }

  static of(dto: Class, options?: ValidationOptions): ClassWalk {
    return new ClassWalk([readingOf(dto, options)], true, false);
  }

  /** Whether an object here has a class, to which a member of this name means nothing. */
  isUnknown(name: string): boolean {
    return (
      this.isValidated &&
      !this.isMap &&
      this.readings.length > 0 &&
      !this.members.has(name) &&
      !this.isReadElsewhere(name)
    );
  }

  member(name: string): ClassWalk {
    const members = this.isMap ? undefined : this.members.get(name);
    if (!members && !this.isMap) return ClassWalk.FREE;
    const step = this.steps.get(members) ?? this.stepInto(members);
    this.steps.set(members, step);
    return step;
  }

  private stepInto(members: Member[] | undefined): ClassWalk {
    if (!members) return new ClassWalk(this.readings, this.isValidated, false, this.isReadElsewhere);
    const classes = new Set(members.flatMap(({ target }) => classesOf(target)));
    return new ClassWalk(
      [...classes].map((dto) => readingOf(dto, this.readings[0].options)),
      this.isValidated && members.some(({ rules }) => rules?.nested),
      members.every(({ target }) => target.container === 'map'),
      (name) =>
        members.some(({ target, transforms }) => transforms.length > 0 || target.discriminator?.property === name),
    );
  }
}

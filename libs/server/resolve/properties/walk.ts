import type { Class, Field } from '../../../schema/index.js';
import type { Limits } from '../../api/module-options.js';
import type { ClassKeys } from '../../model/documents/class-keys.js';
import { Promised } from './promised.js';

/** Past this many promises, what has loaded waits its turn, so that a walk which ends leaves few queries behind. */
const MOST_PENDING = 1000;

/** What a walk needs to know of the request. */
export interface Surroundings {
  readonly keys: ClassKeys;
  readonly api: { settings: { limits: Pick<Limits, 'resultObjects'> } };
}

const NOWHERE: Surroundings = { keys: new Map(), api: { settings: { limits: { resultObjects: Infinity } } } };

/** One walk over the objects of a result, which ends however they refer to each other. */
export class Walk {
  /** Where writing a resource starts. */
  readonly trail: Trail = { value: this, dto: undefined, outer: undefined, walk: this };
  /** How many more objects it may meet. */
  room: number;
  private pending = 0;
  private waiting: (() => void)[] | undefined = undefined;

  constructor(
    readonly surroundings: Surroundings = NOWHERE,
    readonly promised = new Promised(),
    private readonly isOver: () => boolean = () => false,
  ) {
    this.room = surroundings.api.settings.limits.resultObjects;
  }

  /** Counts an object that `field` holds, or the result itself. */
  count(field: Field | undefined): void {
    if (--this.room >= 0) return;
    const { resultObjects } = this.surroundings.api.settings.limits;
    throw new Error(
      `${field?.member ?? 'A list'}: the response holds more than ${resultObjects} objects (limits.resultObjects). ` +
        'Give a relation that leads back a smaller class that does not, page the list, or raise the limit.',
    );
  }

  /** Goes on with what a promise gives, unless nobody wants the outcome by then. */
  async follow(promise: PromiseLike<unknown>, next: (value: unknown) => unknown): Promise<unknown> {
    this.pending++;
    try {
      const value = await promise;
      if (this.pending > MOST_PENDING) await this.turn();
      return this.isOver() ? undefined : next(value);
    } finally {
      if (--this.pending < MOST_PENDING) this.resume();
    }
  }

  private async turn(): Promise<void> {
    this.pending--;
    await new Promise<void>((resolve) => (this.waiting ??= []).push(resolve));
  }

  private resume(): void {
    const next = this.waiting?.pop();
    if (!next) return;
    this.pending++;
    next();
  }
}

/** The objects and arrays that are being written, innermost first. A list, so that it survives an `await`. */
export interface Trail {
  value: object;
  /** The class that it is written as. */
  dto: Class | undefined;
  outer: Trail | undefined;
  walk: Walk;
  /** What its `toJSON` returned is written in its place. */
  replaced?: true;
  /** What is inside it came from a promise. */
  isLazy?: boolean;
}

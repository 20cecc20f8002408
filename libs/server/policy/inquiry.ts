import { isThenable, type JsonSchema, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Destination } from '../exchange/place.js';

// Deciding one link. A page has thousands, so an inquiry goes from step to step with no promise of its own.

/** An action that this caller may take now, and on what terms. */
export interface Offer {
  /** The body's schema, where a policy has narrowed it. */
  narrowed?: JsonSchema;
  payload?: object;
}

export const PLAIN_OFFER: Offer = Object.freeze({});

/** An action that only the resource's state keeps from this caller, who is told why. */
export class Withholding {
  constructor(readonly reason: string) {}
}

export type Decision = Offer | Withholding | undefined;

/** What a document's links are about. */
export interface Subject {
  /** Undefined for a collection and the root. */
  resource: object | undefined;
  self: Destination | undefined;
  /** Self's `allow`, once asked. */
  visible: MaybePromise<boolean> | undefined;
  /** Called when `visible` was a promise, and has its value. */
  onVisible: (() => void) | undefined;
}

export const NOT_YET = Symbol('not yet');
export type Outcome = Decision | typeof NOT_YET;

export interface Step<T = unknown> {
  ask(inquiry: Inquiry): T | PromiseLike<T>;
  /** `NOT_YET` leads to the next step. */
  judge(answer: T, inquiry: Inquiry): Outcome;
  /** Makes an answer of what `ask` has thrown, or throws it again. */
  recover?: (thrown: unknown) => T;
}

/** The steps that decide a link. One that passes them all gets `PLAIN_OFFER`. */
export type Gate = readonly Step[];

/** Is told the outcome of an inquiry that had to wait. */
export interface Listener {
  resume<T>(use: (value: T) => void, value: T): void;
  abort(error: unknown): void;
}

/** One link's way through a gate. */
export class Inquiry {
  // What steps leave for later ones.
  parent: object | undefined = undefined;
  policy: Policy | undefined = undefined;
  situation: Situation | undefined = undefined;

  private turn = 0;
  private listener: Listener | undefined = undefined;
  private use: ((decision: Decision) => void) | undefined = undefined;

  constructor(
    private readonly gate: Gate,
    readonly subject: Subject,
    readonly place: Destination,
    readonly exchange: Exchange,
  ) {}

  /** Gives `NOT_YET` where a step has to wait. Call `tell` at once then. */
  run(): Outcome {
    for (const { gate } = this; this.turn < gate.length; this.turn++) {
      const step = gate[this.turn];
      let answer: unknown;
      try {
        answer = step.ask(this);
      } catch (thrown) {
        answer = this.recover(thrown);
      }
      if (isThenable(answer)) return this.waitFor(answer);
      const outcome = step.judge(answer, this);
      if (outcome !== NOT_YET) return outcome;
    }
    return PLAIN_OFFER;
  }

  tell(listener: Listener, use: (decision: Decision) => void): void {
    this.listener = listener;
    this.use = use;
  }

  private recover(thrown: unknown): unknown {
    const { recover } = this.gate[this.turn];
    if (!recover) throw thrown;
    return recover(thrown);
  }

  private waitFor(answer: PromiseLike<unknown>): typeof NOT_YET {
    Promise.resolve(answer).then(this.answered.bind(this), this.rejected.bind(this));
    return NOT_YET;
  }

  private answered(answer: unknown): void {
    this.goOn(answer, false);
  }

  private rejected(thrown: unknown): void {
    this.goOn(thrown, true);
  }

  private goOn(given: unknown, wasThrown: boolean): void {
    let outcome: Outcome;
    try {
      const answer = wasThrown ? this.recover(given) : given;
      outcome = this.gate[this.turn++].judge(answer, this);
      if (outcome === NOT_YET) outcome = this.run();
    } catch (error) {
      return this.listener!.abort(error);
    }
    if (outcome !== NOT_YET) this.listener!.resume(this.use!, outcome);
  }
}

export function decisionOf(inquiry: Inquiry): MaybePromise<Decision> {
  const outcome = inquiry.run();
  if (outcome !== NOT_YET) return outcome;
  return new Promise((resolve, abort) => inquiry.tell({ resume: (use, value) => use(value), abort }, resolve));
}

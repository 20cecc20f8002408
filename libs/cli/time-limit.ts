import { performance } from 'node:perf_hooks';
import { createContext, Script } from 'node:vm';
import { DEFAULT_TIMEOUT, OutOfReach, type HttpOptions } from './http.js';

/** A short timeout is meant for the network. Ordinary work on a busy machine can take this long. */
const LEAST_MILLISECONDS = 1000;
/** A validator that keeps finding errors would fill the heap in much more. */
const MOST_MILLISECONDS_PER_STEP = 2000;
/** `vm` takes only 32 bits. */
const ONE_DAY = 86_400_000;
const STEPS_PER_PAGE = 5;

const call = new Script('work()');
let context: { work?: () => unknown } | undefined;

export class OutOfTime extends OutOfReach {}

export const timeLimitOf = ({ timeout = DEFAULT_TIMEOUT }: HttpOptions): number =>
  Math.ceil(Math.min(Math.max(timeout, LEAST_MILLISECONDS), ONE_DAY));

/** Stops synchronous work from outside, even within a regular expression. Its own `finally` blocks do not run then. */
export function within<T>(milliseconds: number, work: () => T, subject = ''): T {
  context ??= createContext({});
  context.work = work;
  try {
    return call.runInContext(context, { timeout: milliseconds, displayErrors: false }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new OutOfTime(`${subject} takes more than ${milliseconds / 1000} s`.trim());
  } finally {
    context.work = undefined;
  }
}

/** Time that was not spent waiting for the network. */
const busyTime = (): number => performance.eventLoopUtilization().active;

/** The time for work on one page or action: for each step, and for all of them, since a page may ask for thousands. */
export class Budget {
  private readonly perStep: number;
  private start = busyTime();

  constructor(options: HttpOptions) {
    this.perStep = Math.min(timeLimitOf(options), MOST_MILLISECONDS_PER_STEP);
  }

  get isSpent(): boolean {
    return busyTime() - this.start > this.perStep * STEPS_PER_PAGE;
  }

  /** To be called for each page and each action. */
  renew(): void {
    this.start = busyTime();
  }

  /** For a loop that awaits, and so cannot be one step. */
  throwIfSpent(): void {
    if (this.isSpent) throw new OutOfTime(`takes more than ${(this.perStep * STEPS_PER_PAGE) / 1000} s`);
  }

  step<T>(work: () => T): T {
    return within(this.perStep, work);
  }
}

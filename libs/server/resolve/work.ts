import { isThenable, type MaybePromise } from '../../wire/index.js';

/**
 * Runs tasks in the order in which they were added, synchronously for as long as they are, with a bound on how many
 * promises are awaited at once. No further task starts after a failure, or once nobody wants the outcome.
 */
export class Work {
  private readonly tasks: (() => void)[] = [];
  private started = 0;
  private waiting = 0;
  private hasFailed = false;
  private outcome: { resolve(isComplete: boolean): void; reject(error: unknown): void } | undefined = undefined;

  constructor(
    private readonly bound: number,
    private readonly isUnwanted: () => boolean,
  ) {}

  /** Whatever might give a promise has to be added as a task now. */
  get isFull(): boolean {
    return this.waiting >= this.bound;
  }

  /** Nobody waits for further answers. */
  get isOver(): boolean {
    return this.hasFailed || this.isUnwanted();
  }

  add(task: () => void): void {
    this.tasks.push(task);
  }

  /** Asks now if there is room, else in its turn. */
  ask<T>(question: () => T | PromiseLike<T>, use: (answer: T) => void): void {
    if (this.isFull) this.add(() => this.wait(question(), use));
    else this.wait(question(), use);
  }

  /** Uses a value: now if it is at hand, else when it comes. */
  wait<T>(value: T | PromiseLike<T>, use: (value: T) => void): void {
    if (!isThenable(value)) return use(value);
    this.waiting++;
    Promise.resolve(value)
      .then((settled) => {
        this.waiting--;
        if (this.hasFailed) return;
        if (this.isUnwanted()) return void (this.waiting === 0 && this.outcome!.resolve(false));
        use(settled);
        if (this.advance()) this.outcome!.resolve(true);
      })
      .catch((error: unknown) => {
        this.hasFailed = true;
        this.outcome?.reject(error);
      });
  }

  /** Runs `first` and all that it adds. Gives false where it stopped short, since the outcome is no longer wanted. */
  run(first: () => void): MaybePromise<boolean> {
    if (this.isUnwanted()) return false;
    try {
      first();
      return this.advance() || new Promise((resolve, reject) => (this.outcome = { resolve, reject }));
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }

  /** True once all is done. */
  private advance(): boolean {
    while (this.started < this.tasks.length && !this.isFull) this.tasks[this.started++]();
    return this.waiting === 0;
  }
}

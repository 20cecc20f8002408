import { AsyncResource } from 'node:async_hooks';

// A task that waits for a batch gives up its place under `limits.concurrency`, so that the next can add its key. The
// batch is loaded once nothing else can run, and its tasks go on as places come free.

/** After this long with no progress, the running tasks are assumed to be blocked by the ones that wait here. */
const STALL_MS = 20;
/** The limit for tasks that have just left this room, which are more likely slow than blocked. */
const LONG_STALL_MS = 1000;

/** What runs tasks under a limit. */
export interface Limited {
  /** How many of its tasks are unfinished, those in the room included. */
  readonly waiting: number;
  readonly bound: number;
  /** Starts as many further tasks as there are places. */
  wake(): void;
}

/** One wait of a task. A task that waits for several things at once has a chain of them, and the first counts. */
class Wait {
  next: Wait | undefined;
  /** On the first: how many of the chain have not had their answer. */
  pending = 1;
  resolve: (value: unknown) => void = ignore;
  reject: (error: unknown) => void = ignore;
  readonly promise: Promise<unknown> = new Promise(capture.bind(this));

  constructor(
    readonly first: Wait | undefined,
    readonly awaited: Expected<unknown>,
    readonly key: unknown,
  ) {
    this.next = first?.next;
  }
}

/** Something that several tasks wait for. It gives each the value for its key. */
export class Expected<K> {
  waits: Wait[] = [];
  valueFor: ((key: K) => unknown) | undefined = undefined;
  error: unknown = undefined;
}

const SETTLED = Promise.resolve();
const ignore = (): void => {};

function capture(this: Wait, resolve: Wait['resolve'], reject: Wait['reject']): void {
  this.resolve = resolve;
  this.reject = reject;
}

function rejectWait(wait: Wait, error: unknown): void {
  // Its task may have failed by now, and Node ends the process on an unhandled rejection.
  wait.promise.catch(ignore);
  wait.reject(error);
}

export class WaitingRoom {
  parked = 0;
  private readonly unsettled = new Set<Expected<unknown>>();
  private ready: Wait[] = [];
  private released = 0;
  private batches: (() => Promise<unknown>)[] = [];
  private loading = 0;
  private work: Limited | undefined = undefined;
  private workScope: AsyncResource | undefined = undefined;
  /** While `work` itself is running, whatever is awaited belongs to the task that it is starting. */
  private isStarting = false;
  private starting: Wait | undefined = undefined;
  private extraPlaces = 0;
  private hasJustReleased = false;
  private progress = 0;
  private isWaking = false;
  private isChecking = false;
  private timer: NodeJS.Timeout | undefined = undefined;

  join(work: Limited): void {
    this.work = work;
    this.workScope = new AsyncResource('halyard.work');
  }

  leave(work: Limited): void {
    if (this.work === work) this.work = undefined;
    this.markStart(false);
    this.update();
  }

  /** Call this before and after `work` runs, and between its tasks. */
  markStart(isStarting: boolean): void {
    this.isStarting = isStarting;
    this.starting = undefined;
  }

  /** Gives the value for a key once it is there, and there is a place for the task. */
  park<K>(awaited: Expected<K>, key: K): Promise<unknown> {
    const first = this.starting;
    const wait = new Wait(first, awaited as Expected<unknown>, key);
    if (first) {
      first.next = wait;
      first.pending++;
    } else this.parked++;
    if (this.isStarting) this.starting ??= wait;
    else this.wakeSoon();
    if (awaited.waits.push(wait) === 1) this.unsettled.add(wait.awaited);
    return wait.promise;
  }

  /** Call this once `awaited` has its values or its error. */
  settle<K>(awaited: Expected<K>): void {
    for (const wait of awaited.waits) {
      const first = wait.first ?? wait;
      if (--first.pending === 0) this.ready.push(first);
    }
    awaited.waits = [];
    this.unsettled.delete(awaited as Expected<unknown>);
    this.wakeSoon();
  }

  /** `load` never rejects. */
  loadWhenIdle(load: () => Promise<unknown>): void {
    this.batches.push(load);
    this.wakeSoon();
  }

  /** Nobody wants the outcome, so what waits here is not to go on. */
  abandon(error: unknown): void {
    const waits = [
      ...this.ready.slice(this.released),
      ...[...this.unsettled].flatMap((awaited) => awaited.waits.splice(0)),
    ];
    for (const first of new Set(waits.map((wait) => wait.first ?? wait))) {
      for (let wait: Wait | undefined = first; wait; wait = wait.next) rejectWait(wait, error);
    }
    this.unsettled.clear();
    this.ready = [];
    this.parked = this.released = 0;
  }

  /** Call this whenever a task has ended. */
  update(): void {
    this.progress++;
    if (this.hasReady) this.release();
    else this.extraPlaces = 0;
    if (this.batches.length > 0 && this.isIdle) this.checkSoon();
    if (this.batches.length > 0 || this.hasReady) this.timer ??= this.watchForStall(STALL_MS);
    else if (this.timer) this.timer = void clearTimeout(this.timer);
  }

  private release(): void {
    while (this.hasReady && !(this.work && this.running >= this.work.bound + this.extraPlaces)) {
      this.parked--;
      this.hasJustReleased = true;
      for (let wait: Wait | undefined = this.ready[this.released++]; wait; wait = wait.next) {
        const { valueFor, error } = wait.awaited;
        if (valueFor) wait.resolve(valueFor(wait.key));
        else rejectWait(wait, error);
      }
    }
    if (this.hasReady) return;
    this.ready = [];
    this.released = 0;
  }

  private get hasReady(): boolean {
    return this.released < this.ready.length;
  }

  private get running(): number {
    return this.work ? this.work.waiting - this.parked : 0;
  }

  /** Loads that are under way count, since their tasks may have further keys. */
  private get isIdle(): boolean {
    return !this.work || (this.running <= 0 && !this.hasReady && this.loading === 0);
  }

  private wakeSoon(): void {
    if (this.isWaking) return;
    this.isWaking = true;
    void SETTLED.then(() => {
      this.isWaking = false;
      this.hasJustReleased &&= this.hasReady;
      this.update();
      // A task must not start in the asynchronous context of another.
      if (this.work) this.workScope!.runInAsyncScope(() => this.work!.wake());
    });
  }

  /** After all promises that can go on have done so. */
  private checkSoon(): void {
    if (this.isChecking) return;
    this.isChecking = true;
    setImmediate(() => {
      this.isChecking = false;
      if (this.isIdle) this.loadBatches();
    });
  }

  private loadBatches(): void {
    const { batches } = this;
    this.batches = [];
    this.hasJustReleased = false;
    for (const load of batches) {
      this.loading++;
      void load().then(() => {
        this.loading--;
        this.wakeSoon();
      });
    }
    this.update();
  }

  /** Breaks a deadlock: running tasks may hold every place while they await a promise of a task that waits here. */
  private watchForStall(delay: number): NodeJS.Timeout {
    const { progress } = this;
    const timer = setTimeout(() => setImmediate(judge), delay);
    const judge = (): void => {
      if (this.timer !== timer) return;
      this.timer = undefined;
      if (this.progress !== progress) return this.update();
      if (this.hasReady && this.hasJustReleased && delay < LONG_STALL_MS)
        return void (this.timer = this.watchForStall(LONG_STALL_MS));
      if (this.hasReady) this.extraPlaces++;
      else this.loadBatches();
      this.update();
    };
    return timer;
  }
}

import { AsyncResource } from 'node:async_hooks';

// A task that waits for a batch gives up its place under `limits.concurrency`, so that the next can add its key. The
// batch is loaded once nothing else can run, and its tasks go on as places come free.

/** With no progress for this long, the tasks that seem to run are taken to wait for the others. */
const STALL_MS = 20;
/** The same, where they came out of this room and are more likely slow. */
const LONG_STALL_MS = 1000;

/** What runs tasks under a limit. */
export interface Limited {
  /** How many of its tasks are unfinished, those in the room included. */
  readonly waiting: number;
  readonly bound: number;
  /** Starts as many further tasks as there are places. */
  wake(): void;
}

/** One task's stay. It may wait for several things at once. */
interface Ticket {
  pending: number;
  waiters: { proceed(): void; abort(error: unknown): void }[];
}

export class WaitingRoom {
  private readonly tickets = new Set<Ticket>();
  private readonly ready = new Set<Ticket>();
  private batches: (() => Promise<unknown>)[] = [];
  private loading = 0;
  private work: Limited | undefined = undefined;
  private workScope: AsyncResource | undefined = undefined;
  /** Defined while `work` itself is running: whatever is awaited then belongs to the task that it is starting. */
  private starting: { ticket?: Ticket } | undefined = undefined;
  private extraPlaces = 0;
  private hasJustReleased = false;
  private progress = 0;
  private isWaking = false;
  private isChecking = false;
  private timer: NodeJS.Timeout | undefined = undefined;

  get parked(): number {
    return this.tickets.size;
  }

  join(work: Limited): void {
    this.work = work;
    this.workScope = new AsyncResource('halyard.work');
  }

  leave(work: Limited): void {
    if (this.work === work) this.work = this.starting = undefined;
    this.update();
  }

  /** Call this before and after `work` runs, and between its tasks. */
  markStart(isStarting: boolean): void {
    this.starting = isStarting ? {} : undefined;
  }

  /** Gives the outcome of a promise that others wait for too, once there is a place for the task. */
  park<T>(shared: PromiseLike<T>): Promise<T> {
    const ticket = this.starting?.ticket ?? { pending: 0, waiters: [] };
    if (this.starting) this.starting.ticket = ticket;
    else this.wakeSoon();
    ticket.pending++;
    this.tickets.add(ticket);
    const outcome = new Promise<T>((resolve, reject) => {
      const waiter = { proceed: (): void => resolve(shared), abort: reject };
      ticket.waiters.push(waiter);
    });
    const settled = (): void => {
      if (--ticket.pending > 0 || !this.tickets.has(ticket)) return;
      this.ready.add(ticket);
      this.update();
    };
    shared.then(settled, settled);
    // Its task may have failed by then, and Node ends the process on a rejection that nobody hears.
    outcome.catch(() => undefined);
    return outcome;
  }

  /** `load` never rejects. */
  loadWhenIdle(load: () => Promise<unknown>): void {
    this.batches.push(load);
    this.wakeSoon();
  }

  /** Nobody wants the outcome, so what waits here is not to go on. */
  abandon(error: unknown): void {
    for (const { waiters } of this.tickets) for (const waiter of waiters) waiter.abort(error);
    this.tickets.clear();
    this.ready.clear();
  }

  /** Call this whenever a task has ended. */
  update(): void {
    this.progress++;
    if (this.ready.size === 0) this.extraPlaces = 0;
    for (const ticket of this.ready) {
      if (this.work && this.running >= this.work.bound + this.extraPlaces) break;
      this.ready.delete(ticket);
      this.tickets.delete(ticket);
      this.hasJustReleased = true;
      for (const waiter of ticket.waiters) waiter.proceed();
    }
    if (this.batches.length > 0 && this.isIdle) this.checkSoon();
    if (this.batches.length > 0 || this.ready.size > 0) this.timer ??= this.watchForStall(STALL_MS);
    else if (this.timer) this.timer = void clearTimeout(this.timer);
  }

  private get running(): number {
    return this.work ? this.work.waiting - this.parked : 0;
  }

  /** Loads that are under way count, since their tasks may have further keys. */
  private get isIdle(): boolean {
    return !this.work || (this.running <= 0 && this.ready.size === 0 && this.loading === 0);
  }

  private wakeSoon(): void {
    if (this.isWaking) return;
    this.isWaking = true;
    queueMicrotask(() => {
      this.isWaking = false;
      this.hasJustReleased &&= this.ready.size > 0;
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

  /** Tasks that share a promise of their own hold their places while they wait for one that is in here. */
  private watchForStall(delay: number): NodeJS.Timeout {
    const { progress } = this;
    const timer = setTimeout(() => setImmediate(judge), delay);
    const judge = (): void => {
      if (this.timer !== timer) return;
      this.timer = undefined;
      if (this.progress !== progress) return this.update();
      if (this.ready.size > 0 && this.hasJustReleased && delay < LONG_STALL_MS)
        return void (this.timer = this.watchForStall(LONG_STALL_MS));
      if (this.ready.size > 0) this.extraPlaces++;
      else this.loadBatches();
      this.update();
    };
    return timer;
  }
}

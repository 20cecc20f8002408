import { AsyncResource } from 'node:async_hooks';
import { HttpException } from '@nestjs/common';
import { isThenable, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { loadsOf } from '../exchange/loads.js';
import type { Limited, WaitingRoom } from '../exchange/waiting-room.js';
import { connectionOf, hasLeft } from '../nest/read/http.js';
import type { Listener } from '../policy/inquiry.js';

function inThisContext(task: () => void): () => void {
  const scope = new AsyncResource('halyard.task');
  return () => scope.runInAsyncScope(task);
}

/**
 * Runs tasks in the order in which they were added, synchronously for as long as they are, with a bound on how many
 * promises are awaited at once. No further task starts after a failure, or once the client has left.
 */
export class Work implements Limited, Listener {
  waiting = 0;
  readonly bound: number;
  private readonly tasks: (() => void)[] = [];
  private started = 0;
  private hasEnded = false;
  private keepsContexts = false;
  /** Joined when the first task has to wait. */
  private room: WaitingRoom | undefined = undefined;
  private connection: { destroyed: boolean } | undefined = undefined;
  private onError: ((error: unknown) => void) | undefined = undefined;
  private outcome: { resolve(isComplete: boolean): void; reject(error: unknown): void } | undefined = undefined;

  constructor(private readonly exchange: Exchange) {
    this.bound = exchange.api.settings.limits.concurrency;
  }

  /** Whatever might give a promise has to be added as a task now. */
  get isFull(): boolean {
    return this.waiting >= this.bound && this.waiting - this.room!.parked >= this.bound;
  }

  /** Nobody waits for further answers. */
  get isOver(): boolean {
    return this.hasEnded || hasLeft(this.exchange.response);
  }

  add(task: () => void): void {
    this.tasks.push(this.keepsContexts ? inThisContext(task) : task);
  }

  /** From now on each task runs in the asynchronous context that added it, and not in that of the one before. */
  keepContexts(): void {
    if (this.keepsContexts) return;
    this.keepsContexts = true;
    for (let index = this.started; index < this.tasks.length; index++)
      this.tasks[index] = inThisContext(this.tasks[index]);
  }

  /** Asks now if there is room, else in its turn. */
  ask<T>(question: () => T | PromiseLike<T>, use: (answer: T) => void): void {
    if (this.isFull) this.add(() => this.wait(question(), use));
    else this.wait(question(), use);
  }

  /** Uses a value: now if it is at hand, else when it comes. */
  wait<T>(value: T | PromiseLike<T>, use: (value: T) => void): void {
    if (!isThenable(value)) return use(value);
    this.waitFor(value, use);
  }

  /** Takes a place for something that ends by calling `resume` or `abort`. */
  hold(): Listener {
    this.waiting++;
    (this.room ?? this.joinRoom()).markStart(true);
    return this;
  }

  resume<T>(use: (value: T) => void, value: T): void {
    this.waiting--;
    this.proceed(use, value);
  }

  abort(error: unknown): void {
    this.resume((cause) => this.fail(cause), error);
  }

  /** Runs `first` and all that it adds. Gives false where it stopped short, since the client has left. */
  run(first: () => void): MaybePromise<boolean> {
    if (hasLeft(this.exchange.response)) return false;
    try {
      first();
      return this.advance() || new Promise((resolve, reject) => (this.outcome = { resolve, reject }));
    } catch (error) {
      this.fail(error);
      throw error;
    } finally {
      this.room?.markStart(false);
    }
  }

  wake(): void {
    this.proceed(undefined, undefined);
  }

  private joinRoom(): WaitingRoom {
    const { request, response } = this.exchange;
    this.connection = connectionOf(response);
    this.room = loadsOf(request).room;
    this.room.join(this);
    return this.room;
  }

  private waitFor<T>(value: PromiseLike<T>, use: (value: T) => void): void {
    this.hold();
    Promise.resolve(value).then((settled) => this.resume(use, settled), (this.onError ??= this.abort.bind(this)));
  }

  private proceed<T>(use: ((value: T) => void) | undefined, value: T): void {
    const room = this.room!;
    if (this.hasEnded) return;
    if (this.connection!.destroyed) {
      room.abandon(new HttpException('The client has left.', 499));
      return void (this.waiting === 0 && this.end(false));
    }
    try {
      // Those that have waited go before any new task.
      if (room.parked > 0) room.update();
      room.markStart(true);
      use?.(value);
      if (!this.hasEnded && this.advance()) this.end(true);
    } catch (error) {
      this.fail(error);
    } finally {
      room.markStart(false);
      room.update();
    }
  }

  private end(isComplete: boolean): void {
    this.hasEnded = true;
    this.room!.leave(this);
    this.outcome!.resolve(isComplete);
  }

  private fail(error: unknown): void {
    this.hasEnded = true;
    this.room?.abandon(new HttpException('The response has failed.', 499));
    this.room?.leave(this);
    this.outcome?.reject(error);
  }

  /** True once all is done. */
  private advance(): boolean {
    while (this.started < this.tasks.length && !this.isFull) this.tasks[this.started++]();
    return this.waiting === 0;
  }
}

import type { Field } from '../../schema/index.js';
import { then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { locate, type Place } from '../exchange/place.js';
import type { Address, DocumentPlan } from '../model/model.js';
import { watchPromises } from '../policy/watch-promises.js';
import type { Memory } from './memory.js';
import { Walk } from './properties/walk.js';
import type { Item, Resolved } from './resolved.js';
import { Work } from './work.js';

/**
 * One walk over a result, a level at a time.
 *
 * The early pass runs inside the application's interceptors, and only waits and asks. They may yet put a result right,
 * so it passes over what it cannot read. The final pass reads everything anew, and takes over the early answers.
 */
export class Pass {
  readonly work: Work;
  readonly walk: Walk;
  readonly items: Item[] = [];
  /** The resources from which a function of the application's has made something to send. */
  readonly inputs: object[] = [];
  private readonly lastSteps: (() => void)[] = [];
  /** What needs every item complete: the terms of offers, and the state for the tag. */
  readonly onceComplete: (() => void)[] = [];
  private isWatching = false;

  constructor(
    readonly exchange: Exchange,
    readonly memory: Memory,
    readonly isFinal: boolean,
    private readonly result?: { value: unknown; document: DocumentPlan },
  ) {
    this.work = new Work(exchange);
    this.walk = new Walk(exchange, memory.promised, () => this.work.isOver);
  }

  /** Gives what `start` gave, once all that it set going is done; undefined where the client has left. */
  run<T extends Resolved>(start: () => T | undefined): MaybePromise<T | undefined> {
    let resolved: T | undefined;
    this.memory.dropStale();
    this.exchange.caller?.forgetNobody();
    try {
      const isComplete = this.work.run(() => (resolved = start()));
      if (isComplete === true) return this.finish(resolved);
      if (this.mayHaveUnheardPromises) this.watchResult();
      return then(isComplete, (complete) => (complete ? this.finish(resolved) : undefined));
    } catch (error) {
      this.watchResult();
      throw error;
    }
  }

  /** For what needs all answers and waits for nothing. Only the final pass takes these steps. */
  atLast(step: () => void): void {
    this.lastSteps.push(step);
  }

  /** Keeps the result's promises from rejecting unhandled. Call this where part of it is put off or left out. */
  watchResult(): void {
    if (!this.isWatching && this.result) watchPromises(this.result.value, this.result.document);
    this.isWatching = true;
  }

  /** Only the final pass fails on a value that cannot be read. */
  unreadable(error: unknown): undefined {
    if (this.isFinal) throw error;
    this.watchResult();
  }

  /** `url` is given for a lazily loaded copy, which shares its own lazy relations with the other copies. */
  read(field: Field, resource: object, url?: string): unknown {
    try {
      const { promised } = this.memory;
      return url === undefined ? promised.read(field, resource) : promised.readShared(field, resource, url);
    } catch (error) {
      return this.unreadable(error);
    }
  }

  locate(address: Address, resource: object | undefined, key?: unknown): Place | undefined {
    try {
      return locate(address, resource, this.exchange, key);
    } catch (error) {
      return this.unreadable(error);
    }
  }

  /** Items whose properties are written have had all their values read, unless some are embedded or promised. */
  private get mayHaveUnheardPromises(): boolean {
    return (
      !this.memory.promised.isEmpty || this.items.some((item) => !item.properties || item.document.embeds.length > 0)
    );
  }

  private finish<T extends Resolved>(resolved: T | undefined): T | undefined {
    if (this.isFinal) {
      for (const step of this.lastSteps) step();
      for (const step of this.onceComplete) step();
      this.memory.release();
    } else this.memory.keep(this.items, resolved?.kind === 'list' ? resolved : undefined, this.inputs);
    return resolved;
  }
}

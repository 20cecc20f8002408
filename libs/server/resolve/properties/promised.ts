import type { Field } from '../../../schema/index.js';
import { getOrAdd, isThenable } from '../../../wire/index.js';

/** The properties whose values had to be waited for, so that none is computed or loaded a second time. */
export class Promised {
  private bySource: Map<object, Map<Field, unknown>> | undefined = undefined;
  private shared: Map<Field, Map<string, unknown>> | undefined = undefined;
  /** Rises with each value that cannot be written yet. */
  count = 0;

  get isEmpty(): boolean {
    return this.count === 0 && !this.bySource?.size;
  }

  get sources(): Iterable<object> {
    return this.bySource?.keys() ?? [];
  }

  /** The value that was kept, else the present one. A thenable such as a query may run only once, so it becomes a promise. */
  read(field: Field, source: object): unknown {
    const value = this.bySource?.get(source)?.get(field) ?? field.read(source);
    return isThenable(value) ? this.keep(field, source, Promise.resolve(value)) : value;
  }

  /** Each copy of a lazily loaded record would load its relations anew: a query for each path through the graph. */
  readShared(field: Field, source: object, identity: string): unknown {
    const isAtHand = Object.getOwnPropertyDescriptor(source, field.property)?.value !== undefined;
    if (isAtHand || field.transformed || this.bySource?.get(source)?.has(field)) return this.read(field, source);
    this.shared ??= new Map();
    const known = getOrAdd(this.shared, field, () => new Map<string, unknown>());
    if (known.has(identity)) return this.keep(field, source, known.get(identity));
    const value = this.read(field, source);
    if (isThenable(value)) known.set(identity, value);
    return value;
  }

  keep(field: Field, source: object, value: unknown): unknown {
    this.bySource ??= new Map();
    getOrAdd(this.bySource, source, () => new Map<Field, unknown>()).set(field, value);
    return value;
  }

  /** Whether one of the properties that the source is written with is among them. */
  includes(source: object): boolean {
    const kept = this.bySource?.get(source);
    return kept !== undefined && [...kept.keys()].some(({ embedded }) => !embedded);
  }

  propertiesOf(source: object): string[] {
    return [...(this.bySource?.get(source)?.keys() ?? [])].map(({ property }) => property);
  }

  forget(source: object): void {
    this.bySource?.delete(source);
    this.shared = undefined;
  }
}

import type { Class, Field } from '../../../schema/index.js';
import { isThenable } from '../../../wire/index.js';

/** The properties whose values had to be waited for, so that none is computed or loaded a second time. */
export class Promised {
  private bySource: Map<object, Map<Field, unknown>> | undefined = undefined;
  /** Rises with each value that cannot be written yet. */
  count = 0;
  /** Where writing a resource starts. */
  readonly trail: Trail = { value: this, dto: undefined, outer: undefined, promised: this };

  get sources(): Iterable<object> {
    return this.bySource?.keys() ?? [];
  }

  /** The value that was kept, else the present one. A thenable such as a query may run only once, so it becomes a promise. */
  read(field: Field, source: object): unknown {
    const value = this.bySource?.get(source)?.get(field) ?? field.read(source);
    return isThenable(value) ? this.keep(field, source, Promise.resolve(value)) : value;
  }

  keep(field: Field, source: object, value: unknown): unknown {
    this.bySource ??= new Map();
    this.bySource.set(source, (this.bySource.get(source) ?? new Map<Field, unknown>()).set(field, value));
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
  }
}

/** The objects and arrays that are being written, innermost first. A list, so that it survives an `await`. */
export interface Trail {
  value: object;
  /** The class that it is written as. */
  dto: Class | undefined;
  outer: Trail | undefined;
  promised: Promised;
  /** What its `toJSON` returned is written in its place. */
  replaced?: true;
}

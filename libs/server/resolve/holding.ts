import { types } from 'node:util';
import { unwrapped } from '../../schema/index.js';
import { isObject, isRecord, once } from '../../wire/index.js';
import { fromMembers } from './properties/members.js';
import type { Item } from './resolved.js';

// Tells which of a resource's values its document hides, so that a payload cannot give them away.

export function jsonOf(value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  return isRecord(value) && typeof value.toJSON === 'function' ? (value as { toJSON(): unknown }).toJSON() : value;
}

/** What a resource holds at one place, and what its document shows there. A list's items count as one place. */
export class Holding {
  private readonly members = new Map<string, Holding>();
  private readonly withheld = once((): Set<string> => {
    const textsOf = (values: unknown[]): string[] =>
      values
        .map(jsonOf)
        .filter((value) => !isObject(value))
        .map(String);
    const shown = new Set(textsOf(this.shown));
    return new Set(textsOf(this.held).filter((text) => !shown.has(text)));
  });

  constructor(
    private readonly held: unknown[],
    private readonly shown: unknown[],
  ) {}

  member(name: string): Holding {
    const valuesIn = (owners: unknown[]): unknown[] =>
      owners
        .filter(isObject)
        .map((owner) => unwrapped((owner as Record<string, unknown>)[name]))
        .flat(Infinity)
        .filter((value) => value !== undefined);
    if (!this.members.has(name)) {
      const held = valuesIn(this.held);
      // Reading a lazy relation starts a query that nobody awaits.
      for (const value of held) if (types.isPromise(value)) value.catch(() => undefined);
      this.members.set(name, new Holding(held, valuesIn(this.shown)));
    }
    return this.members.get(name)!;
  }

  withholds(value: unknown): boolean {
    return this.withheld().has(String(value));
  }
}

/** What a document shows, under the names on the wire and those in the class alike. */
function shownOf({ document, properties, embeds }: Item): object {
  const shown = fromMembers(properties!);
  const renamed = document.shape.fields.filter(({ name, property }) => name !== property);
  return {
    ...shown,
    ...Object.fromEntries(renamed.map(({ name, property }) => [property, shown[name]])),
    ...Object.fromEntries(
      document.embeds.map(({ field }, index) => [field.property, embeds[index]?.embedded?.map(shownOf)]),
    ),
  };
}

export const holdingOf = (item: Item | undefined): Holding =>
  item ? new Holding([item.resource, item.earlier?.resource], [shownOf(item)]) : new Holding([], []);

import { types } from 'node:util';
import { Logger } from '@nestjs/common';
import { classOf, declaresAnything, ownShapeOf, SchemaWalk, unwrapped } from '../../schema/index.js';
import { isObject, isRecord, isThenable, memoized, once } from '../../wire/index.js';
import type { Body, Route } from '../model/model.js';
import { plainScalar } from './properties/scalars.js';
import { fromMembers } from './properties/members.js';
import type { Item } from './resolved.js';

function jsonOf(value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  return isRecord(value) && typeof value.toJSON === 'function' ? (value as { toJSON(): unknown }).toJSON() : value;
}

/** What a resource holds at one place, and what its document shows there. A list's items count as one place. */
class Holding {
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

/** A place in a body's schema, read once for all the links to its route. */
const declaredAt = memoized((walk: SchemaWalk) => ({
  isScalar: walk.types.size > 0 && !walk.types.has('object') && !walk.types.has('array'),
  members: new Map([...walk.propertyNames].map((name) => [name, once(() => walk.property(name))])),
  items: once(() => walk.items()),
}));
const walkOf = memoized((body: Body) => new SchemaWalk(body.schema.schema));

interface Cutting {
  route: Route;
  /** The resource itself, whose own class is heeded through its document. */
  resource: object | undefined;
}

const reported = memoized((_route: Route) => new Set<string>());

function leaveOut(name: string, { route }: Cutting): undefined {
  if (reported(route).has(name) || reported(route).size > 100) return;
  reported(route).add(name);
  new Logger('Halyard').warn(
    `${route.name}: its payload goes out without "${name}", which is a value that the resource's document does not show. ` +
      'Leave it out of the payload, or let the document show it with @Expose().',
  );
}

function cutMembers(value: object, walk: SchemaWalk, holding: Holding, cutting: Cutting): Record<string, unknown> {
  const { members } = declaredAt(walk);
  const owner = value === cutting.resource ? undefined : classOf(value);
  const hidden = owner && declaresAnything(owner) ? ownShapeOf(owner, cutting.route.serialization).hidden : [];
  const json = jsonOf(value) as object;
  // A body that names nothing may take anything.
  const entries = Object.entries(json).filter(
    ([name]) => (members.size === 0 || members.has(name)) && !hidden.includes(name),
  );
  return Object.fromEntries(
    entries
      .map(
        ([name, member]) =>
          [
            name,
            cut(member, name, members.get(name)?.() ?? walk.property(name), holding.member(name), cutting),
          ] as const,
      )
      .filter(([, member]) => member !== undefined),
  );
}

function cut(value: unknown, name: string, walk: SchemaWalk, holding: Holding, cutting: Cutting): unknown {
  const json = jsonOf(value);
  if (!isObject(json)) return holding.withholds(json) ? leaveOut(name, cutting) : plainScalar(json);
  const { isScalar, items } = declaredAt(walk);
  if (isScalar || isThenable(json)) return undefined;
  if (!Array.isArray(json)) return cutMembers(value as object, walk, holding, cutting);
  const kept = json.map((item: unknown) => cut(item ?? null, name, items(), holding, cutting));
  return kept.includes(undefined) ? undefined : kept;
}

/**
 * A policy's `payload` as JSON: the members that the body declares, less any value that it took from the resource and
 * that the resource's own document hides or masks.
 */
export function payloadToSend(
  payload: object,
  route: Route,
  item: Item | undefined,
): Record<string, unknown> | undefined {
  const holding = item ? new Holding([item.resource, item.earlier?.resource], [shownOf(item)]) : new Holding([], []);
  return cut(payload, '', walkOf(route.body!), holding, { route, resource: item?.resource }) as
    Record<string, unknown> | undefined;
}

import { Logger } from '@nestjs/common';
import { classOf, declaresAnything, ownShapeOf, SchemaWalk } from '../../schema/index.js';
import { isObject, isThenable, memoized, once } from '../../wire/index.js';
import type { Body, Route } from '../model/model.js';
import { holdingOf, jsonOf, type Holding } from './holding.js';
import { plainScalar } from './properties/scalars.js';
import type { Item } from './resolved.js';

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
  return cut(payload, '', walkOf(route.body!), holdingOf(item), { route, resource: item?.resource }) as
    Record<string, unknown> | undefined;
}

// A build may inline or wrap a function, so that Halyard reads it in one build of a source and not in another.
import { isRecord, type JsonSchema, type Readability, type Snapshot } from '../../wire/index.js';
import { keeping, sameJson } from '../compose/index.js';
import { roleOf, type Role } from './canonical.js';
import { commonInput, commonOutput, type Pair } from './common-ground.js';
import { own } from './json.js';

type Direction = 'input' | 'output';
type Members = Record<string, unknown>;

/** A property that has as many functions in both builds, of which one build shows fewer. */
interface Reread {
  common: (pair: Pair) => Pair | undefined;
  presence: boolean;
}

function rereadIn(frozen: Snapshot, running: Snapshot, direction: Direction): Map<string, Reread> {
  const total = ({ read, unread }: Readability): number => read + unread;
  const found = new Map<string, Reread>();
  for (const [name, was] of Object.entries(frozen.readability?.[direction] ?? {})) {
    const is = own(running.readability?.[direction], name);
    if (!is || total(is) !== total(was) || is.read === was.read) continue;
    const common = direction === 'input' ? commonInput : (pair: Pair) => commonOutput(pair, is.read < was.read ? 1 : 0);
    found.set(name, { common, presence: was.presence && is.presence });
  }
  return found;
}

function unrequire(schema: JsonSchema, name: string): void {
  schema.required = schema.required?.filter((other) => other !== name);
  if (!schema.required?.length) delete schema.required;
}

/** A renamed property's own name is among the keys that are tolerated only while it is optional. */
function dropTolerated(schema: JsonSchema): void {
  const isTolerated = (member: unknown): boolean => sameJson(member, { readOnly: true });
  if (Object.values(schema.patternProperties ?? {}).every(isTolerated)) delete schema.patternProperties;
}

function levelProperties(objects: Pair, reread: Map<string, Reread>): void {
  for (const [name, { common, presence }] of reread) {
    const [was, is] = objects.map(({ properties }) => own(properties, name));
    const pair = isRecord(was) && isRecord(is) ? common([was, is]) : undefined;
    if (!pair) continue;
    // An initial value is shown unless the rules are certain to refuse it.
    const hidesDefault = presence && pair.some((schema) => !('default' in schema));
    if (presence && new Set(objects.map(({ required = [] }) => required.includes(name))).size > 1)
      objects.forEach(dropTolerated);
    objects.forEach((object, side) => {
      object.properties![name] = keeping(pair[side], (keyword) => keyword !== 'default' || !hidesDefault);
      if (presence) unrequire(object, name);
    });
  }
}

/** JSON:API requires its `attributes` if one of them is required, which is compared in its own place. */
function levelAttributes(objects: Pair): void {
  const isDerived = ({ properties, required = [] }: JsonSchema): boolean =>
    required.includes('type') && isRecord(properties?.attributes) && isRecord(properties.relationships);
  if (objects.every(isDerived)) for (const object of objects) unrequire(object, 'attributes');
}

/** Changes both in place. */
function level(was: unknown, is: unknown, role: Role, reread: Map<string, Reread>): void {
  if (role === 'data' || typeof was !== 'object' || typeof is !== 'object' || !was || !is) return;
  if (role === 'schema') {
    levelProperties([was, is] as Pair, reread);
    levelAttributes([was, is] as Pair);
  }
  for (const [key, inner] of Object.entries(was)) level(inner, own(is as Members, key), roleOf(role, key), reread);
}

/** The two snapshots, less what comes only of a function that one of their builds does not show. */
export function acrossBuilds(frozen: Snapshot, running: Snapshot): [Snapshot, Snapshot] {
  const [was, is] = [frozen, running].map((snapshot) => JSON.parse(JSON.stringify(snapshot)) as Snapshot);
  const reread = { input: rereadIn(was, is, 'input'), output: rereadIn(was, is, 'output') };
  for (const [name, { direction, schema }] of Object.entries(was.schemas)) {
    if (reread[direction].size > 0) level(schema, own(is.schemas, name)?.schema, 'schema', reread[direction]);
  }
  return [was, is];
}

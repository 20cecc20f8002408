// A build may inline or wrap a function, so that Halyard reads it in one build of a source and not in another.
import { isRecord, type JsonSchema, type Members, type Readability, type Snapshot } from '../../wire/index.js';
import { keeping, sameJson } from '../compose/index.js';
import { roleOf, type Role } from './canonical.js';
import { commonInput, commonOutput, type Pair } from './common-ground.js';
import { own } from './json.js';

type Direction = 'input' | 'output';

/** A property that has the same number of functions in both builds, but fewer of them are readable in one. */
interface ReadDifferently {
  common: (pair: Pair) => Pair | undefined;
  presence: boolean;
}

function readDifferentlyIn(frozen: Snapshot, running: Snapshot, direction: Direction): Map<string, ReadDifferently> {
  const total = ({ read, unread }: Readability): number => read + unread;
  const found = new Map<string, ReadDifferently>();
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

function alignProperties(objects: Pair, differing: Map<string, ReadDifferently>): void {
  for (const [name, { common, presence }] of differing) {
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
function alignAttributes(objects: Pair): void {
  const isDerived = ({ properties, required = [] }: JsonSchema): boolean =>
    required.includes('type') && isRecord(properties?.attributes) && isRecord(properties.relationships);
  if (objects.every(isDerived)) for (const object of objects) unrequire(object, 'attributes');
}

/** Changes both in place. */
function align(was: unknown, is: unknown, role: Role, differing: Map<string, ReadDifferently>): void {
  if (role === 'data' || typeof was !== 'object' || typeof is !== 'object' || !was || !is) return;
  if (role === 'schema') {
    alignProperties([was, is] as Pair, differing);
    alignAttributes([was, is] as Pair);
  }
  for (const [key, inner] of Object.entries(was)) align(inner, own(is as Members, key), roleOf(role, key), differing);
}

/** The two snapshots, without the differences that come from a function which is readable in only one build. */
export function acrossBuilds(frozen: Snapshot, running: Snapshot): [Snapshot, Snapshot] {
  const [was, is] = [frozen, running].map((snapshot) => JSON.parse(JSON.stringify(snapshot)) as Snapshot);
  const differing = { input: readDifferentlyIn(was, is, 'input'), output: readDifferentlyIn(was, is, 'output') };
  for (const [name, { direction, schema }] of Object.entries(was.schemas)) {
    if (differing[direction].size > 0) align(schema, own(is.schemas, name)?.schema, 'schema', differing[direction]);
  }
  return [was, is];
}

import { MEDIA_TYPES, type Snapshot } from '../../wire/index.js';
import { embedPathsIn, takesOnlyEmbed } from './embeds.js';
import type { Kind, Rel } from './kinds.js';
import { keyOf, sortedEntries, unionOf } from './text.js';

export interface Scope {
  schemas: Snapshot['schemas'];
  /** The names of types, by the name of their schema. */
  data: Map<string, string>;
  resources: Map<string, string>;
}

const UNTYPED = 'halyard.Resource';
const NO_VARIABLES = '{ [name: string]: never }';

const resourceOf = (schema: string | undefined, { resources }: Scope): string =>
  (schema !== undefined && resources.get(schema)) || UNTYPED;

/** A snapshot does not name the variables in a path. So a link with no query takes any, unless its target is also embedded. */
function variablesOf({ query, isWhole, isToRecord }: Rel, isEmbedded: boolean, { schemas, data }: Scope): string {
  if (isWhole) return NO_VARIABLES;
  if (query && !isToRecord && !takesOnlyEmbed(schemas[query].schema)) return data.get(query)!;
  return isEmbedded ? NO_VARIABLES : 'halyard.Variables';
}

function bodyOf({ body, content_types: mediaTypes }: Rel, { data }: Scope): string[] {
  if (!body) return ['undefined'];
  // The client encodes JSON, forms and XML. Anything else it sends as it is given.
  if (mediaTypes?.length && !/json$|xml$|form/.test(mediaTypes[0]))
    return ['string', 'Blob', 'ArrayBuffer', 'ArrayBufferView'];
  return [data.get(body)!, ...(mediaTypes?.[0] === MEDIA_TYPES.multipart ? ['FormData'] : [])];
}

const embedsOf = ({ query }: Rel, { schemas }: Scope): string[] =>
  query ? embedPathsIn(schemas[query].schema).map((path) => JSON.stringify(path)) : [];

function table(name: string, rows: [string, string][]): string[] {
  if (rows.length === 0) return [`${name}: {}`];
  return [`${name}: {`, ...sortedEntries(Object.fromEntries(rows)).map(([rel, type]) => `${keyOf(rel)}: ${type}`), '}'];
}

/** The type of one kind of resource: its data, and what each of its rels takes and gives. */
export function resourceType(name: string, kind: Kind, scope: Scope, isRoot = false): string {
  const links: [string, string][] = [];
  const actions: [string, string][] = [];
  for (const [rel, versions] of kind.rels) {
    const reads = versions.filter(({ method }) => method === 'GET');
    const writes = versions.filter(({ method }) => method !== 'GET');
    const entry = (rels: Rel[], own: string): [string, string] => {
      const variables = unionOf(rels.map((each) => variablesOf(each, kind.embedded.has(rel), scope)));
      const target = isRoot && rel === 'self' ? name : unionOf(rels.map((each) => resourceOf(each.target, scope)));
      return [rel, `{ target: ${target}; ${own}; variables: ${variables} }`];
    };
    if (reads.length) links.push(entry(reads, `embed: ${unionOf(reads.flatMap((each) => embedsOf(each, scope)))}`));
    if (writes.length) actions.push(entry(writes, `body: ${unionOf(writes.flatMap((each) => bodyOf(each, scope)))}`));
  }
  const embedded = [...kind.embedded].map(([rel, schema]): [string, string] => [rel, resourceOf(schema, scope)]);
  return [
    `export type ${name} = halyard.TypedResource<${scope.data.get(kind.schema) ?? 'halyard.Data'}, {`,
    ...table('links', links),
    ...table('actions', actions),
    ...table('embedded', embedded),
    '}>',
  ].join('\n');
}

// A rel names only the schema of its target. So there is one kind of resource for each schema, with the rels of every
// controller that serves it.
import { getOrAdd, type RelSnapshot, type Snapshot } from '../../wire/index.js';
import { embedFinder, isCollection, takesOnlyEmbed } from './embeds.js';
import { sortedEntries } from './text.js';

const ROOT_SCHEMA = 'api-root';
const ROOT_RELS = ['self', 'service-desc', 'service-meta'];
const PAGING_RELS = ['first', 'prev', 'next', 'last'];

export interface Rel extends RelSnapshot {
  /** Its href is no template, so it takes no variables. */
  isWhole?: boolean;
  /** Its href has a variable for a key. */
  isToRecord?: boolean;
}

export interface Kind {
  schema: string;
  /** Several controllers may each have their own version of a rel. */
  rels: Map<string, Rel[]>;
  /** The name of each embedded rel's schema, where that is known. */
  embedded: Map<string, string | undefined>;
}

export interface Kinds {
  /** By path. Under URI versioning there are several. */
  roots: Map<string, Kind>;
  /** By the name of their schema. */
  documents: Map<string, Kind>;
}

const emptyKind = (schema: string): Kind => ({ schema, rels: new Map(), embedded: new Map() });

function add({ rels }: Kind, name: string, rel: Rel): void {
  rels.set(name, [...(rels.get(name) ?? []), rel]);
}

/** Every list has these, and the snapshot leaves them out. */
function addListRels(kind: Kind, { rels, schemas }: Snapshot): void {
  const all = sortedEntries(rels).flatMap(([, byName]) => sortedEntries(byName));
  for (const [, rel] of all.filter(([, { method, target }]) => method === 'GET' && target === kind.schema)) {
    for (const name of ['self', ...PAGING_RELS]) add(kind, name, { ...rel, isWhole: true });
    if (rel.query) add(kind, 'search', rel);
  }
  // One that takes only `embed` would let any variable pass for the others.
  const searches = kind.rels.get('search')?.filter(({ query }) => query && !takesOnlyEmbed(schemas[query].schema));
  if (searches?.length) kind.rels.set('search', searches);
}

export function kindsOf(snapshot: Snapshot): Kinds {
  const { schemas } = snapshot;
  const roots = new Map<string, Kind>();
  const documents = new Map<string, Kind>();
  const kindOf = (schema: string): Kind => getOrAdd(documents, schema, () => emptyKind(schema));

  const keyed = new Set(
    Object.entries(snapshot.rels).flatMap(([place, { self }]) => (self && /[:{]/.test(place) ? [self.target] : [])),
  );

  for (const [place, rels] of sortedEntries(snapshot.rels)) {
    // A document with no self is listed under the name of its schema, and a root under its path.
    const schema = rels.self?.target ?? (Object.hasOwn(schemas, place) ? place : undefined);
    const kind = schema === undefined ? emptyKind(ROOT_SCHEMA) : kindOf(schema);
    if (schema === undefined) {
      roots.set(place, kind);
      for (const name of ROOT_RELS) add(kind, name, { method: 'GET', isWhole: true });
    }
    for (const [name, rel] of sortedEntries(rels)) {
      // The root's link to a record is a template for its key, and says nothing of a query.
      const isToRecord = schema === undefined && rel.method === 'GET' && keyed.has(rel.target);
      add(kind, name, { ...rel, isWhole: name === 'self', isToRecord });
      if (rel.target) kindOf(rel.target);
    }
  }

  const embedsIn = embedFinder(snapshot);
  // The map grows by what is only ever embedded.
  for (const kind of documents.values()) {
    const { schema } = schemas[kind.schema];
    if (isCollection(schema)) addListRels(kind, snapshot);
    for (const [name, candidates] of embedsIn(schema)) {
      const linked = kind.rels.get(name)?.[0].target;
      const single = linked && !isCollection(schemas[linked].schema) ? linked : undefined;
      const likeliest = candidates.find((each) => each === single || `${each}-collection` === kind.schema);
      const embedded = likeliest ?? candidates.at(0) ?? single;
      kind.embedded.set(name, embedded);
      if (embedded) kindOf(embedded);
    }
  }
  return { roots, documents };
}

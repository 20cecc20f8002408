// A snapshot does not list what is embedded, so that is read from its schemas.
import { isRecord, memberOf, type JsonSchema, type Snapshot } from '../../wire/index.js';
import { unfolded } from './refs.js';

const embeddedPartOf = (document: JsonSchema): JsonSchema =>
  unfolded(document, unfolded(document, document).properties?._embedded);

export const isCollection = (document: JsonSchema): boolean =>
  [embeddedPartOf(document).required].flat().includes('item');

/** An embedded schema is a copy of a named one, but for where its `$ref`s point. */
const signatureOf = ({ title, properties }: JsonSchema): string =>
  JSON.stringify([title, Object.keys(properties ?? {}).sort()]);

/** Gives, for each rel that a document embeds, the names of the schemas that it could be a copy of. */
export function embedFinder({ schemas }: Snapshot): (document: JsonSchema) => Map<string, string[]> {
  const bySignature = new Map<string, string[]>();
  for (const name of Object.keys(schemas).sort()) {
    const { schema, direction } = schemas[name];
    const signature = signatureOf(unfolded(schema, schema));
    if (direction === 'output') bySignature.set(signature, [...(bySignature.get(signature) ?? []), name]);
  }
  return (document) => {
    const rels = Object.entries(embeddedPartOf(document).properties ?? {});
    return new Map(
      rels.map(([rel, held]) => {
        const one = unfolded(document, memberOf(held, 'items') ?? held);
        return [rel, bySignature.get(signatureOf(one)) ?? []];
      }),
    );
  };
}

/** What a query's `embed` may name. Its pattern lists that, as in `^(?:(?:assignee|project\.lead)(?:,…`. */
export function embedPathsIn(query: JsonSchema): string[] {
  const pattern = memberOf(query.properties?.embed, 'pattern');
  const [, list = ''] = (typeof pattern === 'string' && /^\^\(\?:\(\?:(.*?)\)\(\?:,/.exec(pattern)) || [];
  return (list.match(/(?:\\.|[^|\\])+/g) ?? []).map((path) => path.replace(/\\(.)/g, '$1'));
}

/** Whether it is the query that Halyard gives to a route that has none of its own. */
export const takesOnlyEmbed = (query: JsonSchema): boolean =>
  isRecord(query.properties) && Object.keys(query.properties).length === 1 && embedPathsIn(query).length > 0;

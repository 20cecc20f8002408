import {
  ENVELOPE_MEMBERS,
  getOrAdd,
  isRecord,
  mapSubschemas,
  type JsonSchema,
  type Snapshot,
} from '../../wire/index.js';
import { plainShape } from './plain-shape.js';
import { targetOf, unfolded } from './refs.js';
import { commentLines, type Names } from './text.js';

/** The generator would respell some of our names, so it works under this one. */
const PLACEHOLDER = 'Placeholder';
const BRANCHES = ['allOf', 'anyOf', 'oneOf'];

/** A document's schema as that of its `data`. */
function withoutEnvelope(schema: JsonSchema): JsonSchema {
  const data = mapSubschemas(schema, (part, keyword) => (BRANCHES.includes(keyword) ? withoutEnvelope(part) : part));
  if (!isRecord(data.properties) || !data.properties._links) return data;
  const members = Object.entries(data.properties).filter(([name]) => !ENVELOPE_MEMBERS.includes(name));
  return { ...data, properties: Object.fromEntries(members) };
}

async function declaration(name: string, shape: JsonSchema, description: unknown): Promise<string> {
  const { compile } = await import('json-schema-to-typescript');
  const { description: _description, deprecated: _deprecated, ...bare } = shape;
  const code = await compile(bare as object, PLACEHOLDER, { bannerComment: '', format: false });
  const renamed = code.trim().replace(new RegExp(`^(export \\w+) ${PLACEHOLDER}`, 'm'), `$1 ${name}`);
  return [...commentLines(description), renamed].join('\n');
}

/** The type of a schema, and one for each part of it that a `$ref` leads to. */
export async function schemaTypes(
  name: string,
  { schema: document, direction }: Snapshot['schemas'][string],
  names: Names,
): Promise<string[]> {
  const isInput = direction === 'input';
  const parts = new Map([[unfolded(document, document), name]]);
  function nameOf(ref: string): string {
    if (!targetOf(document, ref)) return 'unknown';
    const part = unfolded(document, { $ref: ref });
    return getOrAdd(parts, part, () => names.take(`${name} ${ref.split('/').at(-1)}`));
  }

  const declarations: string[] = [];
  // The map grows as references turn up.
  for (const [part, partName] of parts) {
    const shape = plainShape(isInput ? part : withoutEnvelope(part), { isInput, nameOf });
    declarations.push(await declaration(partName, shape, part.description));
  }
  return declarations;
}

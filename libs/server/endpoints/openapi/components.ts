import { mapRefs, schemaAt } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { Api, NamedSchema } from '../../model/model.js';
import { envelopesOf, LINK, WITHHELD_ACTIONS, type Envelope } from './envelopes.js';

const LINK_KEY = 'hal.link';

/** OpenAPI allows only ASCII in the names of components and links. */
export const keyFor = (name: string): string =>
  name.replace(/[^\w.-]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}`);

const refTo = (key: string): JsonSchema => ({ $ref: `#/components/schemas/${key}` });
const oneOrMany = (schema: JsonSchema, many: boolean | undefined): JsonSchema =>
  many ? { type: 'array', items: schema } : schema;

/** Generators read no `if`, and would make a problem's `errors` unknown. */
function unconditional({ if: _condition, then, ...schema }: JsonSchema): JsonSchema {
  const errors = { ...schema.properties?.errors, ...(then as JsonSchema).properties?.errors };
  return { ...schema, properties: { ...schema.properties, errors } };
}

/** The schemas of an OpenAPI document. Each is added when something first refers to it. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = {};
  private readonly envelopes: Map<NamedSchema, Envelope>;

  /** `taken` are the names of the schemas that the document already has. */
  constructor(
    private readonly api: Api,
    private readonly taken: string[] = [],
  ) {
    this.envelopes = envelopesOf(api);
  }

  refTo(named: NamedSchema): JsonSchema {
    const key = this.freeKey(named.name);
    const isProblem = named === this.api.problemSchema;
    return this.add(key, () => (isProblem ? unconditional(named.schema) : this.withEnvelope(named)), named.schema, key);
  }

  private freeKey(name: string): string {
    return this.taken.includes(keyFor(name)) ? this.freeKey(`hal.${name}`) : keyFor(name);
  }

  /** A schema's own definitions become components too, named after it. */
  private add(key: string, make: () => JsonSchema, document: JsonSchema, documentKey: string): JsonSchema {
    if (Object.hasOwn(this.schemas, key)) return refTo(key);
    this.schemas[key] = {};
    const { $defs: _defs, ...schema } = make();
    this.schemas[key] = mapRefs(schema, (ref) => {
      if (ref.startsWith('#/components/') || !ref.startsWith('#')) return ref;
      if (ref === '#') return refTo(documentKey).$ref!;
      const name = this.freeKey(`${documentKey}.${decodeURIComponent(ref).replace(/^#\/(\$defs\/)?/, '')}`);
      return this.add(name, () => schemaAt(document, ref) ?? {}, document, documentKey).$ref!;
    });
    return refTo(key);
  }

  private withEnvelope(named: NamedSchema): JsonSchema {
    const { schema } = named;
    const envelope = this.envelopes.get(named);
    if (!envelope) return schema;
    const linkKey = this.freeKey(LINK_KEY);
    const link = this.add(linkKey, () => LINK, LINK, linkKey);
    const { _embedded: declared, ...others } = schema.properties ?? {};
    const embedded = [...envelope.embedded].map(
      ([rel, { schema: target, many }]) => [rel, oneOrMany(this.refTo(target), many)] as const,
    );
    const _links: JsonSchema = {
      type: 'object',
      properties: Object.fromEntries([...envelope.links].map(([rel, many]) => [rel, oneOrMany(link, many)])),
      ...(envelope.open && { additionalProperties: { anyOf: [link, oneOrMany(link, true)] } }),
    };
    return {
      ...schema,
      properties: {
        ...others,
        _links,
        _withheld: WITHHELD_ACTIONS,
        ...(embedded.length > 0 && { _embedded: { ...declared, properties: Object.fromEntries(embedded) } }),
      },
      required: [...new Set([...(schema.required ?? []), '$schema', '_links'])],
    };
  }
}

import { intersect, SchemaWalk } from '../../schema/index.js';
import type { JsonSchema, JsonType } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Route } from '../model/model.js';

const KEYWORDS: Partial<Record<JsonType, RegExp>> = {
  number: /^((exclusiveM|m)(in|ax)imum|multipleOf)$/,
  string: /^(m(in|ax)Length|pattern|format)$/,
  array: /^(items|prefixItems|m(in|ax)Items|uniqueItems|contains)$/,
  object: /^(properties|required|m(in|ax)Properties|(additional|pattern)Properties|dependent(Required|Schemas))$/,
};

type Descend = (body: SchemaWalk, name: string) => SchemaWalk;

const SAME: Descend = (body) => body;
const ITEM: Descend = (body) => body.items();
const UNNAMED: Descend = () => new SchemaWalk({});

/**
 * The keywords that hold subschemas, one or several, and where in the body those apply. `if` and `not` are left out:
 * a type there would loosen the whole.
 */
const SUBSCHEMAS: Record<string, ['one' | 'several', Descend]> = {
  properties: ['several', (body, name) => body.property(name)],
  patternProperties: ['several', UNNAMED],
  additionalProperties: ['one', UNNAMED],
  dependentSchemas: ['several', SAME],
  items: ['one', ITEM],
  prefixItems: ['several', ITEM],
  contains: ['one', ITEM],
  allOf: ['several', SAME],
  anyOf: ['several', SAME],
  oneOf: ['several', SAME],
  then: ['one', SAME],
  else: ['one', SAME],
};

const definedIn = <T>(members: object): [string, T][] =>
  Object.entries(members as Record<string, T>).filter(([, value]) => value !== undefined);

/**
 * JSON Schema lets a value of another type pass a keyword, so `"999"` would pass `maximum: 5`. This gives each
 * subschema the type that its keywords need, and reports a property that the body does not have.
 */
function typed(narrowing: JsonSchema, body: SchemaWalk, unknownProperty: (name: string) => Error): JsonSchema {
  if (typeof narrowing !== 'object') return narrowing;
  const rules = Object.fromEntries(definedIn(narrowing)) as JsonSchema;
  const { properties, required = [] } = rules;
  const declared = properties || required.length > 0 ? body.propertyNames : undefined;
  for (const name of [...Object.keys(properties ?? {}), ...required]) {
    if (declared?.size && !declared.has(name)) throw unknownProperty(name);
  }
  const needed = Object.entries(KEYWORDS).filter(([, keywords]) =>
    Object.keys(rules).some((keyword) => keywords.test(keyword)),
  );
  if (needed.length > 0) rules.type ??= [...needed.map(([type]) => type as JsonType), 'null'];

  for (const [keyword, [holds, descend]] of Object.entries(SUBSCHEMAS)) {
    const held = rules[keyword] as object | undefined;
    if (!held) continue;
    const inner = (schema: JsonSchema, name = ''): JsonSchema => typed(schema, descend(body, name), unknownProperty);
    if (holds === 'one') rules[keyword] = inner(held as JsonSchema);
    else if (Array.isArray(held)) rules[keyword] = (held as JsonSchema[]).map((schema) => inner(schema));
    else
      rules[keyword] = Object.fromEntries(
        definedIn<JsonSchema>(held).map(([name, schema]) => [name, inner(schema, name)]),
      );
  }
  return rules;
}

/** The rules that a policy's `narrow` adds to the body, as they are both published and enforced. */
export function rulesOf(route: Route, narrowing: JsonSchema, exchange: Exchange): JsonSchema {
  const fix = 'It may only tighten the body, by the names that clients send.';
  if (!route.body) throw exchange.mistake(`${route.name} has narrow, but no body.`, fix);
  return typed(narrowing, new SchemaWalk(route.body.schema.schema), (name) =>
    exchange.mistake(`the narrow of ${route.name} names "${name}", which its body does not have.`, fix),
  );
}

/** A default that the narrowing refuses is no default any more: the client has to send a value. */
function withoutRefusedDefaults(schema: JsonSchema, rules: JsonSchema): JsonSchema {
  let result = schema;
  for (const [name, rule] of Object.entries(rules.properties ?? {})) {
    const { default: value, ...rest } = schema.properties?.[name] ?? {};
    if (value === undefined || validatorOf(rule)(value).length === 0) continue;
    result = {
      ...result,
      properties: { ...result.properties, [name]: rest },
      required: [...new Set([...(result.required ?? []), name])],
    };
  }
  return result;
}

export function narrowedSchema(route: Route, narrowing: JsonSchema, exchange: Exchange): JsonSchema {
  const rules = rulesOf(route, narrowing, exchange);
  const { whole, schema } = route.body!;
  return whole
    ? withoutRefusedDefaults(intersect(whole, rules), rules)
    : { ...rules, $ref: exchange.site.schemaUrl(schema) };
}

import { mapSubschemas, withNotes, type JsonSchema, type Notes } from '../wire/index.js';
import type { Rule } from './rules/index.js';

export type Names = NonNullable<Notes['names']>;
export type Messages = [pattern: string, message: string][];

/** The keywords below which a schema still speaks of one property's value, or of its items. */
const OF_THE_VALUE = ['allOf', 'anyOf', 'oneOf', 'items'];

function mapValueSchemas(schema: JsonSchema, change: (part: JsonSchema) => JsonSchema): JsonSchema {
  return change(
    mapSubschemas(schema, (inner, keyword) =>
      OF_THE_VALUE.includes(keyword) ? mapValueSchemas(inner, change) : inner,
    ),
  );
}

const noted = (schema: JsonSchema, notes: Notes): JsonSchema => ({
  ...schema,
  description: withNotes(schema.description, notes),
});

/** Pairs a message with each pattern in its rule's schema. A message of one word is a translation's key, and is left out. */
export function messagesFor(alone: JsonSchema, message: string): Messages {
  const messages: Messages = [];
  mapValueSchemas(alone, (part) => {
    if (part.pattern !== undefined && /\s|\P{ASCII}/u.test(message.trim())) messages.push([part.pattern, message]);
    return part;
  });
  return messages;
}

/** Puts each message beside its pattern. */
export function withMessages(schema: JsonSchema, messages: Messages): JsonSchema {
  if (messages.length === 0) return schema;
  return mapValueSchemas(schema, (part) => {
    const patternMessage = messages.find(([pattern]) => pattern === part.pattern)?.[1];
    return patternMessage ? noted(part, { patternMessage }) : part;
  });
}

/** The message of `@Matches`, where it is the same for every value. */
export function messageOf({ builtIn, metadata: { message } }: Rule, name: string): string | undefined {
  if (builtIn?.decorator !== 'Matches' || typeof message !== 'string') return undefined;
  return /\$(value|target|constraint)/.test(message) ? undefined : message.replaceAll('$property', () => name);
}

/** The numeric members of an enum. A list's indexes are no names. */
export const namesIn = (members: object): Names =>
  Object.entries(members).flatMap(([name, value]): Names =>
    typeof value === 'number' && isNaN(Number(name)) ? [[value, name]] : [],
  );

export const namesBy = (rules: Rule[]): Names =>
  rules.flatMap(({ builtIn, metadata }) =>
    builtIn?.decorator === 'IsEnum' ? namesIn(metadata.constraints[0] as object) : [],
  );

/** Puts the names beside the `enum` that lists their numbers. */
export function withNames(schema: JsonSchema, all: Names): JsonSchema {
  if (all.length === 0) return schema;
  return mapValueSchemas(schema, (part) => {
    const names = (part.enum ?? []).flatMap((listed) => all.filter(([value]) => value === listed).slice(0, 1));
    return names.length > 0 ? noted(part, { names }) : part;
  });
}

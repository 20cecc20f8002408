import { isRecord, type JsonSchema } from '../../wire/index.js';
import type { Language } from '../exchange/language.js';

function wordedMember(holder: Record<string, unknown>, name: string, language: Language): unknown {
  const value = holder[name];
  if (typeof value === 'string') return /^(title|summary|description)$/.test(name) ? language.text(value) : value;
  if (name === 'schema' && isRecord(value)) return language.schema(value);
  if (name === 'schemas' && isRecord(value))
    return language.schema({ $defs: value as Record<string, JsonSchema> }).$defs;
  // Examples are data, and a link's parameters are expressions.
  const isData = /^(examples?$|x-)/.test(name) || (name === 'parameters' && 'operationId' in holder && isRecord(value));
  return isData ? value : wordedOpenApi(value, language);
}

/** An OpenAPI document, or a part of one, in a language. */
export function wordedOpenApi<T>(part: T, language: Language | undefined): T {
  if (language && Array.isArray(part)) return part.map((each: unknown) => wordedOpenApi(each, language)) as T;
  if (!language || !isRecord(part)) return part;
  return Object.fromEntries(Object.keys(part).map((name) => [name, wordedMember(part, name, language)])) as T;
}

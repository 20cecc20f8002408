import type { JsonSchema } from '../../wire/index.js';
import { among, isNever, listing } from '../compose/index.js';
import { exact, TEXT, type Passes, type RuleTable } from './row.js';

/** These rules compare with `===`, so no value from a request equals anything else. */
export const scalarsIn = (values: unknown): unknown[] =>
  (Array.isArray(values) ? (values as unknown[]) : []).filter(
    (value) => value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value),
  );

export function notAmong(values: unknown): JsonSchema {
  const refused = [...new Set(scalarsIn(values))];
  return refused.length ? { not: listing(refused) } : {};
}

function equalTo(value: unknown): JsonSchema {
  const schema = among(scalarsIn([value]));
  return isNever(schema) ? schema : { type: schema.type, const: value };
}

/** A numeric enum also maps its numbers back to its names, and some versions of class-validator let those pass. */
const membersOf = (entity: object, passes: Passes): unknown[] =>
  Object.entries(entity as Record<string, unknown>)
    .filter(([key, value]) => typeof value !== 'string' || (entity as Record<string, unknown>)[value] !== Number(key))
    .map(([, value]) => value)
    .filter(passes);

export const commonRules: RuleTable = {
  IsDefined: exact({ not: { const: null } }),
  IsEmpty: exact({ type: ['string', 'null'], enum: ['', null] }),
  IsNotEmpty: exact({ not: { enum: ['', null] } }),
  Equals: { schema: ([value]: [unknown]) => equalTo(value) },
  NotEquals: { schema: ([value]: [unknown]) => notAmong([value]) },
  IsIn: { schema: ([values]: [unknown]) => among(scalarsIn(values)) },
  IsNotIn: { schema: ([values]: [unknown]) => notAmong(values) },
  IsEnum: {
    schema: ([entity]: [object], passes) => among(scalarsIn(membersOf(entity, passes))),
    aside: "The server may also take a numeric member's name.",
  },
  IsString: exact(TEXT),
  IsBoolean: exact({ type: 'boolean' }),
};

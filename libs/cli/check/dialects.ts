import { Ajv } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { lenientAjv } from '../../schema/versions/index.js';
import { DIALECT, type JsonSchema } from '../../wire/index.js';
import { OutOfReach } from '../http.js';
import type { Budget } from '../time-limit.js';

type Dialect = typeof Ajv2020;

const DIALECTS: [RegExp, Dialect][] = [
  [/json-schema\.org\/(draft\/2020-12\/)?schema/, Ajv2020],
  [/json-schema\.org\/draft\/2019-09\//, Ajv2019],
  [/json-schema\.org\/draft-0[67]\//, Ajv],
];

function dialectOf({ $schema = DIALECT }: JsonSchema): Dialect {
  const [, dialect] = DIALECTS.find(([pattern]) => pattern.test(String($schema))) ?? [];
  if (!dialect) throw new OutOfReach(`is in a dialect that cannot be checked, ${String($schema)}`);
  return dialect;
}

/** A validator of its own for each schema, since two of them may claim one `$id`. */
export const ajvFor = (schema: JsonSchema): Ajv2020 =>
  lenientAjv({ allErrors: true, validateSchema: false }, dialectOf(schema));

/** Compiling a meta-schema is slow, so these are shared. */
const judges = new Map<Dialect, Ajv2020>();

function judgeOf(dialect: Dialect): Ajv2020 {
  const judge = judges.get(dialect) ?? lenientAjv({ validateFormats: false }, dialect);
  // This compiles the meta-schema, which a time limit must not leave half done.
  if (!judges.has(dialect)) void judge.validateSchema({});
  judges.set(dialect, judge);
  return judge;
}

/** The schema as Ajv should be given it. Throws if it breaks its dialect's meta-schema. */
export function wellFormed(schema: JsonSchema, budget: Budget): JsonSchema {
  const dialect = dialectOf(schema);
  const judge = judgeOf(dialect);
  // With `$async`, Ajv's answer would be a promise, and so always true.
  const { $schema, $async, ...rules } = schema;
  if (budget.step(() => judge.validateSchema(rules)) === true) return rules;
  throw new Error(`is not a valid schema: ${judge.errorsText(judge.errors?.slice(0, 1), { dataVar: '#' })}`);
}

import { isDeepStrictEqual } from 'node:util';
import {
  declarationOf,
  hasRules,
  inputSchema,
  inputWarnings,
  openSchema,
  standardSchemaOf,
  type Class,
  type ValidationOptions,
} from '../../../schema/index.js';
import { memoized, once, type JsonSchema } from '../../../wire/index.js';
import type { Draft } from '../draft.js';
import type { Warning } from '../findings.js';
import { describeStandardClass } from './describe-standard.js';
import { listSchema, open, unchecked, type Description, type Subject } from './subject.js';
import type { Part } from './types.js';

const FALLBACK: Record<Part, ValidationOptions> = {
  body: { whitelist: true, forbidNonWhitelisted: true, transform: true },
  query: { whitelist: true, transform: true },
};

type Read = { validations: ValidationOptions[]; schema: () => JsonSchema; warnings: Warning[] };

const readsOf = memoized((_settings: Draft['settings']) => memoized((_dto: Class): Read[] => []));

/** A class is usually the body of several routes, under the same pipes. */
function readOnce(settings: Draft['settings'], dto: Class, validations: ValidationOptions[]): Read {
  const reads = readsOf(settings)(dto);
  const known = reads.find((read) => isDeepStrictEqual(read.validations, validations));
  if (known) return known;
  const schema = once(() => inputSchema(dto, { validations, converters: settings.converters }));
  // A schema can wait until it is asked for, but a converter that throws should do so at start-up.
  if (settings.converters) schema();
  reads.push({ validations, schema, warnings: inputWarnings(dto, validations[0]) });
  return reads.at(-1)!;
}

export function describeClass(
  subject: Subject,
  dto: Class,
  list: boolean,
  piped: ValidationOptions[],
  isStated: boolean,
): Description {
  const { draft, part, unknownPipe } = subject;
  if (standardSchemaOf(dto)) {
    const isLeftToPipes = !isStated && !declarationOf(dto) && unknownPipe !== undefined;
    // Any other pipe may parse it or not, and parsing it twice would repeat its transforms.
    if (isLeftToPipes && !subject.hasZodPipe) return unchecked(subject, {});
    if (isLeftToPipes || declarationOf(dto) || draft.settings.validation)
      return describeStandardClass(subject, dto, list, isLeftToPipes ? 'their pipe' : 'admission');
  }
  const wrap = list ? listSchema : (schema: JsonSchema): JsonSchema => schema;
  if (!hasRules(dto))
    return {
      ...open(subject, wrap(openSchema(dto)), `${dto.name} has no rules`, 'Add class-validator decorators.'),
      dto,
      list,
    };

  const fallback = piped.length === 0 && !unknownPipe && draft.settings.validation;
  if (piped.length === 0 && !fallback && !isStated) return { ...unchecked(subject, wrap(openSchema(dto))), dto, list };
  const validations = piped.length > 0 ? piped : [fallback ? FALLBACK[part] : {}];
  const { schema, warnings } = readOnce(draft.settings, dto, validations);
  draft.findings.add({ warnings });
  const wrapped = once(() => wrap(schema()));
  return {
    get schema(): JsonSchema {
      return wrapped();
    },
    get required(): boolean {
      return list || Boolean(schema().required?.length);
    },
    dto,
    list,
    validations,
    fallback,
  };
}

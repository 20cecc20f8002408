import type { ErrorObject, ValidateFunction } from 'ajv';
import { ENVELOPE_MEMBERS, isRecord, memberOf, pointerTo } from '../../wire/index.js';
import type { Notes } from './report.js';
import type { SchemaChecker } from './schemas.js';

export interface Placed {
  document: unknown;
  /** Where it lies in the response. */
  path: (string | number)[];
}

const MAX_ERRORS = 3;
/** Findings are told apart by their first errors. There may be millions. */
const MAX_CAUSES = 1000;

/** The response's own document, then all that are embedded in it. */
export function documentsIn(body: unknown): Placed[] {
  const found: Placed[] = [{ document: body, path: [] }];
  const add = (value: unknown, path: Placed['path']): void => {
    if (isRecord(value)) found.push({ document: value, path });
    if (!Array.isArray(value)) return;
    for (const [index, item] of value.entries()) if (isRecord(item)) add(item, [...path, index]);
  };
  if (Array.isArray(body)) add(body, []);
  for (const { document, path } of found) {
    const embedded = memberOf(document, '_embedded');
    if (!isRecord(embedded)) continue;
    for (const [rel, value] of Object.entries(embedded)) add(value, [...path, '_embedded', rel]);
  }
  return found;
}

export const placeOf = (url: string, { path }: Placed): string => (path.length > 0 ? url + pointerTo(path) : url);

export function checkAgainstSchema(
  schemas: SchemaChecker,
  validate: ValidateFunction,
  schemaUrl: string,
  document: unknown,
  place: string,
  notes: Notes,
): void {
  try {
    if (schemas.apply(validate, document) === undefined) {
      return notes.skip(place, `The schema ${schemaUrl} takes too long to apply.`);
    }
  } catch (error) {
    // A schema that is defined by nothing but itself compiles, and then overflows the stack.
    return notes.find('broken-schema', schemaUrl, `The schema cannot be applied: ${(error as Error).message}.`);
  }
  notes.counts.documents++;
  const errors = (validate.errors ?? []).filter((error) => !isAboutEnvelope(error));
  if (errors.length === 0) return;

  const lines = errors.slice(0, MAX_ERRORS).map((error) => {
    const member = extraMemberOf(error);
    return `#${error.instancePath} ${error.message}${member === undefined ? '' : ` ("${member}")`}`;
  });
  const more = errors.length > MAX_ERRORS ? `; and ${errors.length - MAX_ERRORS} more` : '';
  const causes = errors.slice(0, MAX_CAUSES).map(({ schemaPath, message }) => schemaPath + message);
  const cause = [schemaUrl, ...new Set(causes)].join();
  notes.find('invalid-document', place, `It breaks ${schemaUrl}: ${lines.join('; ')}${more}.`, cause);
}

const extraMemberOf = ({ params }: ErrorObject): string | undefined =>
  (params.additionalProperty ?? params.unevaluatedProperty) as string | undefined;

/** A closed schema may describe the data alone. */
const isAboutEnvelope = (error: ErrorObject): boolean =>
  error.instancePath === '' && ENVELOPE_MEMBERS.includes(extraMemberOf(error) ?? '');

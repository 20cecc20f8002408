import { specimenOf } from './built-in.js';
import { sourceOf } from './source-text.js';
import type { ValidationMetadata } from './validator-metadata.js';

const MISSING = [undefined, null];
const FALSY = [...MISSING, '', 0, false];

/** Tests of the property's own value, written `@`, and the values for which each is false. */
const TESTS = new Map<string, unknown[]>([
  ['@!==undefined', [undefined]],
  ['@!==void0', [undefined]],
  ["typeof@!=='undefined'", [undefined]],
  ['@!==null', [null]],
  ['@!=null', MISSING],
  ['@!=undefined', MISSING],
  ["@!==''", ['']],
  ['@', FALSY],
  ['!!@', FALSY],
]);

let optionalSource: string | undefined;

/**
 * The values for which a condition turns the property's rules off, or undefined if that cannot be known. Running a
 * condition would prove nothing, since it may read anything: only those whose text says it all are understood.
 */
export function skippedBy({ constraints, propertyName }: ValidationMetadata): unknown[] | undefined {
  const condition: unknown = constraints[0];
  optionalSource ??= String(specimenOf('IsOptional')?.constraints[0]);
  if (String(condition) === optionalSource) return MISSING;
  const source = sourceOf(condition);
  if (!source || /(['"]) +\1/.test(source.body)) return undefined;
  const [object, value] = source.parameters.split(/ ?, ?/);
  const isOwnValue = (path: string): boolean => path === value || path === `${object}.${propertyName}`;
  const tests = source.body
    .replace(/[\w$]+(?:\.[\w$]+)*/g, (path) => (isOwnValue(path) ? '@' : path))
    .replaceAll('"', "'")
    .split('&&')
    .map((test) =>
      TESTS.get(
        test
          .trim()
          .replace(/^\((.*)\)$|^Boolean\((@)\)$/, '$1$2')
          .replaceAll(' ', ''),
      ),
    );
  return tests.every((values) => values !== undefined) ? tests.flat() : undefined;
}

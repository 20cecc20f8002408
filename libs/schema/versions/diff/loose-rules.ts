// Where an input schema is looser than the server, its description and hints still name the rules. A change in them
// may refuse what passed before, though both schemas accept the same values.
import { isRecord, type JsonSchema } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { unjudged, type Comparison, type Gap } from './gap.js';
import type { Schema } from './schema-document.js';

const ALSO_CHECKED = /The server also checks (.*)\.$/m;
const CHECKED_LATER = /Checked (?:after|only|as) [^.]*\. Rules: ([^.]*)\./;

export function looseRuleGaps(comparison: Comparison, step: string, inner: Schema[], outer: Schema[]): Gap[] {
  const { innerIsOld, listing } = comparison;
  if (innerIsOld === listing) return [];
  const [given, wanted] = [inner.filter(isRecord), outer.filter(isRecord)] as JsonSchema[][];
  const verb = innerIsOld ? 'now' : 'no longer';
  const onlyWanted = (pattern: RegExp, separator: string): string[] =>
    listed(wanted, pattern, separator).filter((rule) => !listed(given, pattern, separator).includes(rule));

  // A condition or a transform that is new only loosens the rules that were there.
  const wasLoose = given.some(({ description }) => CHECKED_LATER.test(description ?? ''));
  const rules = [...onlyWanted(ALSO_CHECKED, '; '), ...(wasLoose ? onlyWanted(CHECKED_LATER, ', ') : [])];
  const [givenHints, wantedHints] = [hintsIn(given), hintsIn(wanted)];
  const hinted =
    wantedHints.length > 0 ? comparison.gapsAt(step, givenHints.length > 0 ? givenHints : inner, wantedHints) : [];
  return [
    ...rules.map((rule) => ({ ...unjudged(`the server ${verb} checks ${rule}`), path: step })),
    ...hinted.map((each) => ({ ...each, unjudged: true })),
  ];
}

const listed = (schemas: JsonSchema[], pattern: RegExp, separator: string): string[] =>
  schemas.flatMap(({ description }) => pattern.exec(description ?? '')?.[1].split(separator) ?? []);

/** `anyOf: [rules, {}]` accepts anything, and shows the rules that hold under a condition or after a transform. */
const hintsIn = (schemas: JsonSchema[]): JsonSchema[] =>
  schemas.flatMap(({ anyOf }) => (anyOf?.length === 2 && canonical(anyOf[1]) === '{}' ? [anyOf[0]] : []));

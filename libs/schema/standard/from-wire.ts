import { cfworker } from '../../on-demand/index.cjs';
import { isRecord, memoized } from '../../wire/index.js';
import type { Branch } from './branch.js';
import { inputPlaceOf } from './classes.js';
import { dropsUndeclared } from './converted.js';
import { branchesFor, fitsScalar } from './matching.js';
import type { SchemaPlace } from './place.js';
import type { StandardSchema } from './standard-schema.js';

/** How to read a value in which everything is text, as in a query. */
export interface TextReader {
  /** Gives the text itself where it is none of these types, and undefined where it stands for nothing. */
  scalar(text: string, types: Set<string>): unknown;
  list(value: unknown): unknown[];
}

export interface Reading {
  text?: TextReader;
  /** Drop undeclared members where the library would let them through. */
  prunes?: boolean;
}

interface Conversion extends Reading {
  /** What is wrong with each value that could not be converted, by its path. */
  complaints: Map<string, string>;
}

const COMPLAINTS = {
  date: 'must be a date and time, such as 2030-01-31T12:00:00Z',
  bigint: 'must be a whole number in a string, such as "12"',
};

function dateOf(text: string): Date | undefined {
  // Ajv's `date-time` also takes the offsets `+01` and `+0130`.
  const usual = text.replace(/([+-]\d\d):?(\d\d)?$/, (_, hours: string, minutes = '00') => `${hours}:${minutes}`);
  if (!cfworker().format['date-time'](usual)) return undefined;
  // `Date` knows no leap second.
  const time = usual
    .slice(11)
    .toUpperCase()
    .replace(/(?<=^.{6})60/, '59');
  const date = new Date(`${usual.slice(0, 10)}T${time}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function fromString(text: string, branches: Branch[], { text: reader }: Conversion): unknown {
  if (branches.some((branch) => !branch.native && fitsScalar(branch, text))) return text;
  const natives = new Set(branches.map(({ native }) => native));
  if (natives.has('bigint') && /^-?\d+$/.test(text)) return BigInt(text);
  const date = natives.has('date') ? dateOf(text) : undefined;
  if (date || !reader) return date ?? text;
  // An enum of several types names none.
  const types = branches.flatMap(
    ({ type, native, parts }) =>
      native ?? type ?? parts.flatMap((part) => part.enum ?? [part.const]).map((one) => typeof one),
  );
  const others = types.filter((type) => type !== 'string' && type !== 'null');
  return others.length > 0 ? reader.scalar(text, new Set(others)) : text;
}

const isBranchOf = (kind: Branch['kind']) => (branch: Branch) => branch.kind === kind;

/** The branches that the value may be in: only parsing can tell which. If it fits none, all of its kind count. */
function likelyBranches(places: SchemaPlace[], value: object, kind: Branch['kind']): Branch[] {
  const matching = places.flatMap((place) => [...branchesFor(place, value)]);
  return matching.length > 0 ? matching : places.flatMap((place) => place.branches()).filter(isBranchOf(kind));
}

const takesAsSent = ({ kind, parts }: Branch): boolean => kind === 'any' || parts.some(({ $rewritten }) => $rewritten);

function converted(given: unknown, places: SchemaPlace[], path: string[], conversion: Conversion): unknown {
  const all = places.flatMap((place) => place.branches());
  if (all.length === 0 || all.every(takesAsSent)) return given;
  const { text, prunes, complaints } = conversion;
  const isList = text && given !== undefined && all.every(({ kind, type }) => kind === 'array' || type === 'null');
  const value = isList ? text.list(given) : given;

  if (Array.isArray(value)) {
    const branches = likelyBranches(places, value, 'array');
    if (branches.some(takesAsSent)) return value;
    return value.map((item: unknown, index) => {
      const inner = branches.flatMap((branch) => branch.item(index) ?? []);
      return converted(item, inner, [...path, `${index}`], conversion) ?? item;
    });
  }
  if (isRecord(value)) {
    const branches = likelyBranches(places, value, 'object');
    if (branches.length === 0 || branches.some(takesAsSent)) return value;
    // A strict object keeps its undeclared members, so that the library refuses them.
    const isStrict = branches.every(({ parts }) => parts.some((part) => part.additionalProperties === false));
    const members = Object.entries(value).flatMap(([name, member]) => {
      const inner = branches.flatMap((branch) => branch.member(name) ?? []);
      const made =
        inner.length === 0 && prunes && !isStrict ? undefined : converted(member, inner, [...path, name], conversion);
      return made === undefined ? [] : [[name, made] as const];
    });
    return Object.fromEntries(members);
  }
  const scalar = typeof value === 'string' ? fromString(value, all, conversion) : value;
  const [native, ...others] = all.filter(({ type }) => type !== 'null').map((branch) => branch.native);
  if (native && others.length === 0 && scalar === value) complaints.set(path.join('/'), COMPLAINTS[native]);
  return scalar;
}

/** Whether the schema has a date or a BigInt anywhere. */
const hasNatives = memoized((root: SchemaPlace): boolean =>
  JSON.stringify(root.tree.converted.schema).includes('"$native"'),
);

/** What was sent, with the dates, BigInts and other types that the schema asks for. What was sent stays as it is. */
export function fromWire(
  schema: StandardSchema,
  value: unknown,
  { text, prunes }: Reading,
  complaints = new Map<string, string>(),
): unknown {
  const root = inputPlaceOf(schema);
  const conversion = { text, prunes: prunes && !dropsUndeclared(schema), complaints };
  return root && (hasNatives(root) || text || conversion.prunes) ? converted(value, [root], [], conversion) : value;
}

import { pathOf, pointerTo, withArgs, type Violation } from './problem.js';

// The validator gives a keyword's value only in its English message, so package.json pins it to one version.

/** One entry of a validator's flat output, as `@cfworker/json-schema` gives it: each is followed by its causes. */
interface OutputUnit {
  keyword: string;
  keywordLocation: string;
  instanceLocation: string;
  error: string;
}

interface Fault {
  path: string[];
  rule: string;
  /** The keyword's value, where the validator gives it. */
  args?: unknown[];
  /** What follows the property's name in a sentence. */
  complaint: string;
  /** The values that `const` or `enum` would have taken. */
  allowed?: unknown[];
}

/** Keywords whose entries say only that something below them failed. */
const WRAPPER =
  /^(\$ref|\$recursiveRef|allOf|if|dependentSchemas|(pattern|additional|unevaluated|prefix)?(properties|items))$/i;
/** Why an item was not the one that `contains` looks for is no fault of that item. */
const BELOW_CONTAINS = /(?<!\/properties)\/contains\//;

// `#` stands for the limit, which is the last number in the validator's message.
const COMPLAINTS: Record<string, string> = {
  minimum: 'must not be less than #',
  maximum: 'must not be greater than #',
  exclusiveMinimum: 'must be greater than #',
  exclusiveMaximum: 'must be less than #',
  multipleOf: 'must be a multiple of #',
  minLength: 'must have at least # characters',
  maxLength: 'must have at most # characters',
  minItems: 'must have at least # items',
  maxItems: 'must have at most # items',
  minProperties: 'must have at least # entries',
  maxProperties: 'must have at most # entries',
  uniqueItems: 'must not hold the same item twice',
  contains: 'lacks a required item',
  minContains: 'lacks a required item',
  maxContains: 'has too many items of one kind',
  pattern: 'is not in the expected form',
  not: 'must not have this value',
};
const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  object: 'an object',
  array: 'a list',
};

const between = (text: string, before: string, after: string): string =>
  text.slice(text.indexOf(before) + before.length, text.lastIndexOf(after));

function choiceFault(path: string[], rule: string, allowed: unknown[]): Fault {
  const names = allowed.map((value) => (typeof value === 'string' && value ? value : JSON.stringify(value)));
  const args = rule === 'const' ? allowed : [allowed];
  return { path, rule, args, allowed, complaint: `must be ${names.length > 1 ? 'one of ' : ''}${names.join(', ')}` };
}

function leafFault({ keyword: rule, error }: OutputUnit, path: string[]): Fault {
  switch (rule) {
    case 'required':
    case 'dependentRequired':
    case 'dependencies': {
      const name = between(error, rule === 'required' ? 'property "' : 'does not have "', '"');
      return { path: [...path, name], rule: 'required', complaint: 'is required' };
    }
    case 'type': {
      const types = between(error, 'Expected "', '"').split('", "');
      const args = types.length > 1 ? [types] : types;
      return { path, rule, args, complaint: `must be ${types.map((type) => TYPE_NAMES[type] ?? type).join(' or ')}` };
    }
    case 'const':
      return choiceFault(path, rule, [JSON.parse(between(error, 'match ', '.'))]);
    case 'enum':
      return choiceFault(path, rule, JSON.parse(between(error, 'any of ', '.')) as unknown[]);
    case 'format': {
      const format = between(error, '"', '"');
      return { path, rule, args: [format], complaint: `must be a valid ${format}` };
    }
    default: {
      const limit = error.match(/-?\d+(\.\d+)?(e[+-]\d+)?/g)?.at(-1) ?? '';
      const complaint = (COMPLAINTS[rule] ?? 'is not valid').replace('#', limit);
      const args = COMPLAINTS[rule]?.includes('#') ? [Number(limit)] : [];
      return { path, rule, args, complaint: complaint.replace(/ 1 (character|item)s/, ' 1 $1') };
    }
  }
}

/** Of the alternatives of `anyOf` or `oneOf`, reports the one that the value was meant to be, where that can be told. */
function alternativeFaults(unit: OutputUnit, path: string[], causes: OutputUnit[]): Fault[] {
  const unclear = [{ path, rule: unit.keyword, complaint: 'does not fit any of the allowed forms' }];
  if (/\([1-9]\d* matches\)/.test(unit.error)) return [{ ...unclear[0], complaint: 'fits more than one form' }];

  const groups: OutputUnit[][] = [];
  let index = 0;
  for (const cause of causes) {
    if (cause.keyword !== 'false') index = parseInt(cause.keywordLocation.slice(unit.keywordLocation.length + 1));
    (groups[index] ??= []).push(cause);
  }
  const branches = groups.map(faultsOf).filter((faults) => faults.length);
  const ofType = branches.filter((faults) => !faults.some((f) => f.rule === 'type' && f.path.length === path.length));
  if (ofType.length === 1) return ofType[0];

  const isTag = ({ allowed, path: at }: Fault): boolean => allowed?.length === 1 && at.length <= path.length + 1;
  const untagged = ofType.filter((faults) => !faults.some(isTag));
  if (untagged.length === 1) return untagged[0];

  // Otherwise only what every alternative objects to is certain.
  const [first = [], ...others] = untagged.length ? untagged : ofType;
  const kindOf = (fault: Fault): string => JSON.stringify([fault.path, fault.allowed ? '' : fault.complaint]);
  const byKind = others.map((faults) => new Map([...faults].reverse().map((fault) => [kindOf(fault), fault])));
  const common = first.flatMap((fault): Fault[] => {
    const alike = [fault, ...byKind.flatMap((faults) => faults.get(kindOf(fault)) ?? [])];
    if (alike.length <= others.length) return [];
    const allowed = [...new Set(alike.flatMap((each) => each.allowed ?? []))];
    return [fault.allowed ? choiceFault(fault.path, 'enum', allowed) : fault];
  });
  return common.length ? common : unclear;
}

function faultsOf(units: OutputUnit[]): Fault[] {
  const faults: Fault[][] = [];
  for (let at = 0; at < units.length; at++) {
    const unit = units[at];
    const { keyword, keywordLocation, error } = unit;
    const path = pathOf(unit.instanceLocation);
    const takeCauses = (): OutputUnit[] => {
      const isCause = (next: OutputUnit): boolean =>
        next.keyword === 'false' || next.keywordLocation.startsWith(`${keywordLocation}/`);
      const start = at + 1;
      while (at + 1 < units.length && isCause(units[at + 1])) at++;
      return units.slice(start, at + 1);
    };

    if (keyword !== 'false' && BELOW_CONTAINS.test(keywordLocation)) {
      takeCauses();
    } else if (keyword === 'anyOf' || keyword === 'oneOf') {
      faults.push(alternativeFaults(unit, path, takeCauses()));
    } else if (keyword === 'propertyNames') {
      takeCauses();
      faults.push([{ path: [...path, between(error, '"', '"')], rule: keyword, complaint: 'is not an allowed name' }]);
    } else if (keyword === 'false') {
      faults.push([{ path, rule: units[at - 1]?.keyword ?? keyword, complaint: 'is not allowed' }]);
    } else if (!WRAPPER.test(keyword) && !error.endsWith('dependant schema.')) {
      faults.push([leafFault(unit, path)]);
    }
  }
  return faults.flat();
}

/** Turns a JSON Schema validator's errors into those of a problem document: one for each real cause, at its place. */
export function violationsFrom(units: OutputUnit[]): Violation[] {
  const byPlace = new Map<string, Map<string, Violation>>();
  for (const { path, rule, args, complaint } of faultsOf(units)) {
    const [pointer, name] = [pointerTo(path), path.at(-1)];
    const subject = name === undefined ? 'the body' : /^\d+$/.test(name) ? 'this item' : name;
    const here = byPlace.get(pointer) ?? new Map<string, Violation>();
    byPlace.set(pointer, here.set(complaint, { pointer, rule, ...withArgs(args), detail: `${subject} ${complaint}` }));
  }
  const typeFirst = (one: Violation, other: Violation): number => +(other.rule === 'type') - +(one.rule === 'type');
  return [...byPlace.values()].flatMap((here) => [...here.values()].sort(typeFirst));
}

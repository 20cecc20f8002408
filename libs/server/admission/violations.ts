import { parse, parseAs, stepsOf, type Fault, type Issue, type TextReader } from '../../schema/index.js';
import { isRecord, pointerTo, type Violation } from '../../wire/index.js';
import { firstOf } from '../exchange/problem.js';
import { TEXT_READER } from '../model/inputs/convert.js';
import type { Input, Part } from '../model/inputs/types.js';
import type { Route } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';

export const inputsOf = (route: Route, part: Part): Input[] => route[part]?.inputs ?? [];

/** The part of the request that an argument takes. */
export function valueFor({ key }: Input, part: Part, request: HttpRequest): unknown {
  const whole = request[part];
  return key === undefined ? whole : isRecord(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
}

export const readerFor = (part: Part): TextReader | undefined => (part === 'query' ? TEXT_READER : undefined);

/** For an argument that has a Standard Schema. */
export const parsedInput = (
  value: unknown,
  { standardSchema, dto, list }: Input,
  part: Part,
): ReturnType<typeof parse> =>
  dto ? parseAs(list ? [dto] : dto, value, readerFor(part)) : parse(standardSchema!, value, { text: readerFor(part) });

export const below = (step: string | number, faults: Fault[]): Fault[] =>
  faults.map((fault) => ({ ...fault, path: [String(step), ...fault.path] }));

/** The faults of a list's items, which are looked at only until there are enough. */
export function faultsOfItems(items: unknown[], wanted: number, faultsIn: (item: unknown) => Fault[]): Fault[] {
  const faults: Fault[] = [];
  for (let index = 0; index < items.length && faults.length < wanted; index++) {
    for (const fault of below(index, faultsIn(items[index]))) faults.push(fault);
  }
  return faults;
}

export function violationsAt(part: Part, key: string | undefined, faults: Fault[], wanted: number): Violation[] {
  const first = firstOf(faults, wanted, ({ path }) => path.reduce((length, step) => length + step.length, 0));
  return (key === undefined ? first : below(key, first)).map(({ path, rule, detail }) => {
    if (part === 'body') return { pointer: pointerTo(path), rule, detail };
    const [name = '', ...inner] = path;
    return { parameter: name + inner.map((step) => `[${step}]`).join(''), rule, detail };
  });
}

export function faultsOfIssues(issues: readonly Issue[], wanted: number): Fault[] {
  return issues.slice(0, wanted).flatMap((issue) => {
    const { message, code, keys } = issue;
    const steps = stepsOf(issue);
    return (keys?.slice(0, wanted).map((key) => [...steps, key]) ?? [steps]).map((at) => ({
      path: at,
      rule: code ?? 'schema',
      detail: message,
    }));
  });
}

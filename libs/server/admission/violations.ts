import type { Fault } from '../../schema/index.js';
import { isRecord, pointerTo, type Violation } from '../../wire/index.js';
import type { Issue } from '../model/inputs/standard-schema.js';
import type { Input, Part } from '../model/inputs/types.js';
import type { Route } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';

export const inputsOf = (route: Route, part: Part): Input[] => route[part]?.inputs ?? [];

/** The part of the request that an argument takes. */
export function valueFor({ key }: Input, part: Part, request: HttpRequest): unknown {
  const whole = request[part];
  return key === undefined ? whole : isRecord(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
}

export const below = (step: string | number, faults: Fault[]): Fault[] =>
  faults.map((fault) => ({ ...fault, path: [String(step), ...fault.path] }));

export function violationsAt(part: Part, key: string | undefined, faults: Fault[]): Violation[] {
  return (key === undefined ? faults : below(key, faults)).map(({ path, rule, detail }) => {
    if (part === 'body') return { pointer: pointerTo(path), rule, detail };
    const [name = '', ...inner] = path;
    return { parameter: name + inner.map((step) => `[${step}]`).join(''), rule, detail };
  });
}

export function faultsOfIssues(issues: readonly Issue[]): Fault[] {
  return issues.flatMap(({ path = [], message, code, keys }) => {
    const steps = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return (keys?.map((key) => [...steps, key]) ?? [steps]).map((at) => ({
      path: at,
      rule: code ?? 'schema',
      detail: message,
    }));
  });
}

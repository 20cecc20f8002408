import { pointerTo, type Violation } from '../../wire/index.js';

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

function faultIn(value: Record<string, unknown>, path: string[], maxDepth: number): Violation | undefined {
  if (path.length >= maxDepth)
    return {
      pointer: pointerTo(path.slice(0, 1)),
      rule: 'maxDepth',
      detail: `the body is nested more than ${maxDepth} deep`,
    };
  if (Object.hasOwn(value, '__proto__'))
    return {
      pointer: pointerTo([...path, '__proto__']),
      rule: 'propertyNames',
      detail: '__proto__ is not an allowed name',
    };
  for (const name of Object.keys(value)) {
    const member = value[name];
    if (!isContainer(member)) continue;
    path.push(name);
    const fault = faultIn(member, path, maxDepth);
    if (fault) return fault;
    path.pop();
  }
  return undefined;
}

/** What would overflow a recursive pipe's stack, or become a prototype when the body is copied. */
export const structuralFault = (body: unknown, maxDepth: number): Violation | undefined =>
  isContainer(body) ? faultIn(body, [], maxDepth) : undefined;

import type { Class } from '../class.js';
import { crashCausesIn, type Thrown } from './crashes.js';
import type { Fault, ValidationOptions } from './input-field.js';
import { keysOf, type Path } from './path.js';
import { membersFor, readingOf } from './reading.js';
import { classesOf, type Target } from './target.js';
import { isContainer } from './wire-value.js';

/** Far deeper than any real body, and well short of what overflows the stack. */
const TOO_DEEP = 256;

function isTooDeep(value: unknown): boolean {
  let level = [value];
  for (let depth = 0; depth < TOO_DEEP && level.length; depth++) {
    level = [...new Set(level.filter(isContainer))].flatMap((object) => Object.values(object));
  }
  return level.length > 0;
}

/** The pipe may have deleted the discriminator, and then any of its classes may have been used. */
function classesFor(target: Target, object: Record<string, unknown>): Class[] {
  const named = target.discriminator?.subTypes.find(
    ({ name }) => name === object[target.discriminator?.property ?? ''],
  );
  return named ? [named.value] : classesOf(target);
}

/**
 * The faults of a body, if `thrown` is what class-transformer or a built-in rule throws on it. Otherwise none: the
 * failure of a custom rule or a handler is the server's.
 */
export function faultsBehind(
  thrown: unknown,
  dto: Class,
  value: unknown,
  validation?: ValidationOptions,
  wanted = Infinity,
): Fault[] {
  if (!isContainer(thrown) || typeof thrown.message !== 'string') return [];
  const { message } = thrown;
  if (message === 'Maximum call stack size exceeded' && isTooDeep(value)) {
    return [{ path: [], rule: 'depth', detail: 'the body is nested too deeply' }];
  }
  const thrower = /^\s+at .*/m.exec(String(thrown.stack))?.[0] ?? '';
  const error: Thrown = {
    message,
    byTransformer: /TransformOperationExecutor|class-transformer/.test(thrower),
    wanted,
  };

  const faults = new Map<string, Fault>();
  const seen = new Set<unknown>();
  const pending: { value: unknown; targets: Target[]; path: Path }[] = [
    { value, targets: [{ type: dto }], path: undefined },
  ];
  for (const { value: object, targets, path } of pending) {
    if (faults.size >= wanted) break;
    if (!isContainer(object) || seen.has(object)) continue;
    seen.add(object);
    const inside = new Map<string, Set<Target>>();
    const enter = (key: string, target: Target): unknown =>
      inside.set(key, (inside.get(key) ?? new Set<Target>()).add(target));
    const holdsItems = ({ container }: Target): boolean => Array.isArray(object) || container === 'map';
    for (const target of targets.filter(holdsItems)) {
      const ofItems = { ...target, container: undefined };
      for (const key of Object.keys(object)) enter(key, ofItems);
    }
    for (const candidate of new Set(
      targets.flatMap((target) => (holdsItems(target) ? [] : classesFor(target, object))),
    )) {
      const reading = readingOf(candidate, validation);
      for (const member of membersFor(reading, object)) {
        for (const cause of crashCausesIn(member, reading, object, error).slice(0, wanted)) {
          const fault = { ...cause, path: [...keysOf(path), member.name, ...cause.path] };
          faults.set(JSON.stringify(fault.path), fault);
        }
        if (classesOf(member.target).length) enter(member.name, member.target);
      }
    }
    for (const [key, nested] of inside)
      pending.push({ value: object[key], targets: [...nested], path: { key, parent: path } });
  }
  return [...faults.values()];
}

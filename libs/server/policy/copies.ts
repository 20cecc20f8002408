import { types } from 'node:util';
import { isObject } from '../../wire/index.js';
import { ownValueOf } from './watch-promises.js';

/** Any other object may send what its own values do not show: private fields, or what it inherits. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || (Object.getPrototypeOf(prototype) === null && Object.keys(prototype).length === 0);
}

function isWithin(part: unknown, whole: unknown, seen: Map<object, object>): boolean {
  if (part === undefined || Object.is(part, whole)) return true;
  if (!isObject(part) || !isObject(whole)) return false;
  if (types.isDate(part) || types.isDate(whole))
    return types.isDate(part) && types.isDate(whole) && part.getTime() === whole.getTime();
  if (seen.has(part)) return seen.get(part) === whole;
  seen.set(part, whole);
  if (
    Array.isArray(part) !== Array.isArray(whole) ||
    (Array.isArray(part) && part.length !== (whole as unknown[]).length)
  )
    return false;
  if (!Array.isArray(part) && !isPlain(part)) return false;
  return Object.getOwnPropertyNames(part).every((name) => {
    const descriptor = Object.getOwnPropertyDescriptor(part, name)!;
    return !descriptor.get && isWithin(descriptor.value, ownValueOf(whole, name), seen);
  });
}

/**
 * Whether a copy holds only values of the original, as a serializer's copy does. The policy's answer about the original
 * then holds for it. Asking about the copy would be worse, since it may lack what the policy reads.
 */
export const isPartOf = (copy: object, original: object): boolean => isWithin(copy, original, new Map());

/** Whether a policy could miss something in the copy that it had in the original. */
export const lacksPartOf = (copy: object, original: object): boolean =>
  Object.keys(original).some(
    (name) => ownValueOf(original, name) !== undefined && ownValueOf(copy, name) === undefined,
  );

/** An object's members, by name. */
export type Members = Record<string, unknown>;

export const isRecord = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A member of a parsed document, and never one that it inherits: a rel may be named `constructor`. */
export const memberOf = (value: unknown, name: string | number): unknown =>
  typeof value === 'object' && value && Object.hasOwn(value, name) ? (value as Members)[name] : undefined;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const memberOf = (value: unknown, name: string | number): unknown =>
  typeof value === 'object' && value && Object.hasOwn(value, name)
    ? (value as Record<string, unknown>)[name]
    : undefined;

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export const textOf = (value: unknown): string =>
  isAbsent(value) ? '' : typeof value === 'string' ? value : JSON.stringify(value);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

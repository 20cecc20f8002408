export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export const textOf = (value: unknown): string =>
  isAbsent(value) ? '' : typeof value === 'string' ? value : JSON.stringify(value);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

import { inspect } from 'node:util';

/** A value on one line, for an error message. */
export const show = (value: unknown): string => inspect(value, { depth: 0, breakLength: Infinity });

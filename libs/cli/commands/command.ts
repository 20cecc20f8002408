import type { HttpOptions } from '../http.js';

export interface Flag {
  type: 'string' | 'boolean';
  short?: string;
  multiple?: boolean;
  /** What stands for its value in the help. */
  value?: string;
  help: string;
}

export type FlagValues = Record<string, string | boolean | (string | boolean)[] | undefined>;

interface Outcome {
  /** The command did its work, and the answer is no. */
  failed: boolean;
  lines: string[];
  /** What `--json` prints in place of the lines. */
  result: object;
}

export interface Command {
  operands: string[];
  summary: string;
  details: string[];
  flags?: Record<string, Flag>;
  run(operands: string[], http: HttpOptions, flags: FlagValues): Promise<Outcome>;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

import { cfworker } from '../../on-demand/index.cjs';
import type { Fault } from '../../schema/index.js';
import { TEXT_READER } from '../model/inputs/convert.js';
import type { DeclaredType } from '../model/inputs/types.js';

const NAMES: Record<DeclaredType, string> = {
  number: 'a number',
  boolean: 'true or false',
  date: 'a date, such as 2030-01-31 or 2030-01-31T12:00:00Z',
};

/** `Date` itself would take "2030-02-31", and "1". */
function dateOf(text: string): unknown {
  if (text.trim() === '') return undefined;
  const date = new Date(text);
  return cfworker().format.date(text.slice(0, 10)) && !Number.isNaN(date.getTime()) ? date : text;
}

/** A single query parameter as its handler declares it. A blank one is left out. */
export function asDeclared(sent: unknown, type: DeclaredType, name: string): { value?: unknown; faults: Fault[] } {
  const value =
    typeof sent !== 'string' ? sent : type === 'date' ? dateOf(sent) : TEXT_READER.scalar(sent, new Set([type]));
  if (value === undefined || (type === 'date' ? value instanceof Date : typeof value === type))
    return { value, faults: [] };
  return { faults: [{ path: [], rule: 'type', args: [type], detail: `${name} must be ${NAMES[type]}` }] };
}

import type { JsonSchema } from '../../client/index.js';
import type { Noted } from './flatten.js';
import { textOf } from './values.js';
import { humanize } from './words.js';

export interface Choice {
  value: unknown;
  label: string;
}

const SIGNED = /^([+-]?)(\p{L}[\w.]*)$/u;
const SUFFIXED = /^(\p{L}[\w.]*?)[:,_ .-](asc|desc)$/iu;

function sortOrderOf(value: unknown): { property: string; isDescending: boolean } | undefined {
  if (typeof value !== 'string') return undefined;
  const [suffixed, signed] = [SUFFIXED.exec(value), SIGNED.exec(value)];
  if (suffixed) return { property: suffixed[1], isDescending: suffixed[2].toLowerCase() === 'desc' };
  return signed ? { property: signed[2], isDescending: signed[1] === '-' } : undefined;
}

/** Values are taken for sort orders when all are spelled like one, and some property comes in both directions. */
function sortLabels(values: unknown[]): string[] | undefined {
  const orders = values.flatMap((value) => sortOrderOf(value) ?? []);
  const descending = new Set(orders.filter((order) => order.isDescending).map((order) => order.property));
  if (orders.length < values.length || !orders.some((order) => !order.isDescending && descending.has(order.property)))
    return undefined;
  return orders.map(({ property, isDescending }) => {
    const words = humanize(property.replaceAll('.', ' '));
    if (/ (at|date|time)$|^(date|time)$/i.test(words))
      return `${words.replace(/ at$/, '')}, ${isDescending ? 'latest' : 'earliest'} first`;
    return `${words.replace(/(?<! in) cents$/, '')}, ${isDescending ? 'descending' : 'ascending'}`;
  });
}

export function choicesOf(schema: Noted, options: JsonSchema[]): Choice[] | undefined {
  const listed = 'const' in schema ? [schema.const] : schema.enum;
  if (listed ? !listed.length : !options.length || !options.every((each) => 'const' in each)) return undefined;
  const values = (listed ?? options.map((each) => each.const)).filter((value) => value !== null);
  const titles = new Map(options.map((each) => [each.const, each.title]));
  const names = new Map<unknown, string>(schema.$names?.map(([value, name]) => [value, humanize(name)]));
  const orders = sortLabels(values);
  return values.map((value, index) => ({
    value,
    label: textOf(titles.get(value) ?? names.get(value) ?? orders?.[index] ?? value) || '""',
  }));
}

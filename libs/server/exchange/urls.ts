import { unescape } from 'node:querystring';
import type { QueryParameters, QueryValue } from '../api/page.js';

/** Escapes what a client sent unescaped, and leaves its own escapes alone, so that each value is encoded once. */
const tidy = (sent: string): string =>
  sent.replace(/%(?![\da-f]{2})|[^\w\-.~!$&()*+,;=:@/?%]/giu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(character.toWellFormed()),
  );

/** A second slash at the start of a path would make it another host's. */
export const tidyPath = (sent: string): string => tidy(sent).replace(/^\/+/, '/');

const encode = (value: QueryValue): string =>
  encodeURIComponent((value instanceof Date ? (value.toJSON() ?? '') : String(value)).toWellFormed());

const nameIn = (pair: string): string => unescape(pair.split('=', 1)[0].replaceAll('+', ' '));

/** `kind[]` and `kind[0]` are `kind` too. */
const isNamedIn = (replacements: QueryParameters, name: string): boolean =>
  Object.hasOwn(replacements, name) || Object.hasOwn(replacements, name.replace(/\[\d*\]$/, ''));

/** `?a=1&b=2`, or nothing: the query as it was sent, with the given parameters in place of their namesakes. */
export function queryWith(sent: string, replacements: QueryParameters): string {
  const kept = sent.split('&').filter((pair) => pair !== '' && !isNamedIn(replacements, nameIn(pair)));
  const added = Object.entries(replacements).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${encode(name)}=${encode(value)}`),
  );
  const pairs = [...kept.map(tidy), ...added];
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

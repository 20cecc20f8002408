import { fieldsOf } from './body.js';

const encode = (text: string): string => encodeURIComponent(text.toWellFormed());
/** A list is replaced whole, however its items are numbered. */
const nameIn = (pair: string): string => [...new URLSearchParams(pair).keys()][0].replace(/\[\d*\].*/s, '');

/** The pairs take the place of their namesakes. The rest of the href stays as the server wrote it. */
function withPairs(href: string, pairs: string[]): string {
  if (!pairs.length) return href;
  const [, path, query, fragment] = /^([^?#]*)\??([^#]*)(.*)/s.exec(href)!;
  const names = new Set(pairs.map(nameIn));
  const kept = query.split('&').filter((pair) => pair && !names.has(nameIn(pair)));
  return `${path}?${[...kept, ...pairs].join('&')}${fragment}`;
}

/** Spells JSON values as a form would: a list repeats its name, and an object goes by brackets. */
export const withQuery = (href: string, values: unknown): string =>
  withPairs(
    href,
    fieldsOf(values).map(([name, value]) => `${encode(name)}=${encode(value as string)}`),
  );

export const withEmbed = (href: string, embed: readonly string[] = []): string =>
  withPairs(href, embed.length ? [`embed=${embed.map(encode).join()}`] : []);

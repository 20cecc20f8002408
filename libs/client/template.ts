import { isObject, memberOf, type Link } from '../wire/index.js';
import { asJson } from './json.js';
import { withQuery } from './query.js';

/** Values for a link's template or query, by their plain names: `sort-by`, where the template has `sort%2Dby`. */
export type Variables = object;

const EXPRESSION = /\{([+#./;?&]?)([^{}]*)\}/g;
const WHOLE_SEGMENT = /(?<=\/)\{([\w.%]+)\}(?=$|[/?#]|\{[/?#])/g;

const percent = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
const encodeAll = (text: string): string => encodeURIComponent(text).replace(/[!'()*]/g, percent);
const encodeUnsafe = (text: string): string =>
  text.replace(/%[\dA-Fa-f]{2}|[^\w\-.~:/?#[\]@!$&'()*+,;=]/gu, (match) =>
    match.length === 3 ? match : encodeURIComponent(match),
  );

// The libraries for this need eval, lack CommonJS, or would take the client past its size limit.
/** RFC 6570, level 4. */
export function expandTemplate(template: string, valueOf: (name: string) => unknown): string {
  return template.replace(EXPRESSION, (_, operator: string, list: string) => {
    const isNamed = /[;?&]/.test(operator);
    const separator = /[./;&]/.test(operator) ? operator : operator === '?' ? '&' : ',';
    const encode = (value: unknown): string =>
      (/[+#]/.test(operator) ? encodeUnsafe : encodeAll)(String(value).toWellFormed());
    const pair = (name: string, text: string): string => (text || operator !== ';' ? `${name}=${text}` : name);

    const parts = list.split(',').flatMap((variable) => {
      const [name, length] = variable.split(/[*:]/);
      const value = valueOf(name);
      const named = (text: string): string => (isNamed ? pair(name, text) : text);
      if (value === undefined || value === null) return [];
      if (typeof value !== 'object') {
        return named(encode([...`${value as string}`].slice(0, Number(length) || undefined).join('')));
      }
      const members = Object.entries(value as Record<string, unknown>).filter(([, member]) => member !== null);
      const isList = Array.isArray(value);
      if (variable.endsWith('*')) {
        return members.map(([key, member]) => (isList ? named(encode(member)) : pair(encode(key), encode(member))));
      }
      const texts = members.flatMap((entry) => entry.slice(isList ? 1 : 0)).map(encode);
      return texts.length ? named(texts.join(',')) : [];
    });
    return parts.length ? operator.replace('+', '') + parts.join(separator) : '';
  });
}

const namesIn = ({ href, templated }: Link): string[] =>
  templated ? [...href.matchAll(EXPRESSION)].flatMap(([, , list]) => list.replace(/\*|:\d+/g, '').split(',')) : [];

/** The plain names of a link's template variables. */
export const variablesOf = (link: Link): string[] => [...new Set(namesIn(link).map(decodeURIComponent))];

/** The variables for a link's `query`, where its href has no expression for them. */
export function addedVariables(link: Link, variables: unknown): object | undefined {
  if (!link.query || /\{[?&]/.test(link.href)) return undefined;
  const inPath = [...namesIn(link), ...variablesOf(link)];
  return Object.fromEntries(Object.entries(variables ?? {}).filter(([name]) => !inPath.includes(name)));
}

/** Expands a link, but refuses to lead somewhere else than the caller must have meant. */
export function expand(link: Link, variables: Variables = {}): string {
  const given = asJson(variables) ?? {};
  // A template cannot spell brackets, which are how a link's `query` takes an object.
  const entries = Object.entries(given);
  const isNested = ([name, value]: [string, unknown]): boolean =>
    Array.isArray(value) ? value.some(isObject) : isObject(value) && !link.href.includes(`${name}*`);
  const nested = link.query ? entries.filter(isNested) : [];
  const flat = Object.fromEntries(entries.filter((entry) => !nested.includes(entry)));
  const valueOf = (name: string): unknown => memberOf(flat, decodeURIComponent(name)) ?? memberOf(flat, name);

  const names = Object.keys(flat);
  const known = [...namesIn(link), ...variablesOf(link)];
  const added = addedVariables(link, given);
  if (!added && names.length && !names.some((name) => known.includes(name))) {
    const offered = variablesOf(link).join(', ') || 'none';
    throw new TypeError(`${link.href} has no variable "${names[0]}". Its variables: ${offered}.`);
  }
  if (!link.templated) return withQuery(link.href, added);

  // Without its last segment, an item's URL is that of the whole collection.
  for (const [expression, name] of link.href.matchAll(WHOLE_SEGMENT)) {
    if (/^\.{0,2}$/.test(expandTemplate(expression, valueOf))) {
      throw new TypeError(`${link.href} needs a value for "${decodeURIComponent(name)}", other than "." or "..".`);
    }
  }
  return withQuery(expandTemplate(link.href, valueOf), added ?? Object.fromEntries(nested));
}

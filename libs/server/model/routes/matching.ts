import { match, type MatchFunction, type ParamData } from 'path-to-regexp';

export type Params = Record<string, string>;
export type Matcher = (pathname: string) => Params | undefined;

/** A malformed escape still matches, so that the router's 400 goes out as a problem. */
function decoded(text: string, decode: (text: string) => string = decodeURIComponent): string {
  try {
    return decode(text);
  } catch {
    return text;
  }
}

function compile(path: string, isExact: boolean): MatchFunction<ParamData> {
  try {
    return match(path, { decode: (text) => decoded(text), sensitive: isExact, trailing: !isExact });
  } catch {
    // Only a route without `@Hal` can have a syntax that Halyard does not read.
    return () => false;
  }
}

/** `'loosely'` ignores letter case and a trailing slash. The path is compiled when first used. */
export function matcherOf(path: string, how: 'exactly' | 'loosely'): Matcher {
  let compiled: MatchFunction<ParamData> | undefined;
  return (pathname) => {
    const found = (compiled ??= compile(path, how === 'exactly'))(pathname);
    if (!found) return undefined;
    return Object.fromEntries(Object.entries(found.params).map(([name, value]) => [name, [value].flat().join('/')]));
  };
}

export const withSingleSlashes = (pathname: string): string => pathname.replace(/\/{2,}/g, '/');

/** What some router might take a path for. */
export function spellingsOf(pathname: string): string[] {
  const tidied = withSingleSlashes(pathname);
  return [...new Set([pathname, tidied, decoded(tidied, decodeURI)])];
}

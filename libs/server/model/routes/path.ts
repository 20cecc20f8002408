import { parse, type Token } from 'path-to-regexp';
import { getOrAdd } from '../../../wire/index.js';

interface Parameter {
  name: string;
  /** It takes several segments. */
  wildcard: boolean;
}

/** A route's path as a link needs it: without its optional parts, a wildcard aside. */
export interface Path {
  /** `/orders/:id`. */
  text: string;
  /** The fixed text before each parameter, and after the last, ready for a URL. */
  literals: string[];
  parameters: Parameter[];
  /** `/orders/:`, for comparing paths whatever their parameters are called. */
  shape: string;
  hasOptionalParameter: boolean;
}

/** Fastify's `:x?`, `:x(regexp)`, bare `*` and unescaped punctuation, in Express's syntax. */
export function portableSyntax(path: string): string {
  if (!/[()[\]*+?!]|::/.test(path)) return path;
  return path
    .replace(/(:\w+)\((?:[^()]|\([^()]*\))*\)/g, '$1')
    .replace(/\/(:\w+)\?/g, '{/$1}')
    .replace(/\*(?![\w"])/g, '*"*"')
    .replace(/(?<!\\)[()[\]+?!]/g, '\\$&')
    .replaceAll('::', '\\:');
}

const encodeLiteral = (text: string): string => encodeURI(text).replace(/%25(?=[\da-f]{2})/gi, '%');

/** Nest writes a bare `*` as `{*path}`, so a wildcard counts even where it may be left out. */
function requiredIn(token: Token): Exclude<Token, { type: 'group' }>[] {
  if (token.type !== 'group') return [token];
  return token.tokens.some(({ type }) => type === 'wildcard') ? token.tokens.flatMap(requiredIn) : [];
}

const isOptionalParameter = (token: Token): boolean =>
  token.type === 'group' && token.tokens.some(({ type }) => type === 'param');

/** Start-up asks about each path many times. Only routes' own paths are ever parsed, so this is bounded. */
const parsed = new Map<string, Path>();

export const parsePath = (path: string): Path => getOrAdd(parsed, path, () => pathFrom(path));

function pathFrom(path: string): Path {
  const literals = [''];
  const parameters: Parameter[] = [];
  const { tokens } = parse(portableSyntax(path));
  for (const token of tokens.flatMap(requiredIn)) {
    if (token.type === 'text') literals[literals.length - 1] += encodeLiteral(token.value);
    else {
      parameters.push({ name: token.name, wildcard: token.type === 'wildcard' });
      literals.push('');
    }
  }
  const text = literals
    .map((literal, index) => literal + (parameters[index] ? `:${parameters[index].name}` : ''))
    .join('');
  const shape = literals.join(':').replace(/\/$/, '');
  return { text, literals, parameters, shape, hasOptionalParameter: tokens.some(isOptionalParameter) };
}

/** The path without its optional parts, and with them. */
export const variantsOf = (path: string): Path[] => [path, portableSyntax(path).replace(/[{}]/g, '')].map(parsePath);

export const isAtOrBelow = (shape: string, base: string): boolean => shape === base || shape.startsWith(`${base}/`);

export function lastFixedSegment(shape: string): string | undefined {
  const segment = shape.split('/').findLast((part) => part !== '' && !part.includes(':'));
  return segment && decodeURIComponent(segment);
}

const URL_SAFE = /^[\w-]+$/;

/** Undefined for a value that no URL can hold: a client would resolve `.` and `..` away, and a lone surrogate has no bytes. */
export function encodeParameter(value: string, wildcard: boolean): string | undefined {
  if (URL_SAFE.test(value)) return value;
  const segments = wildcard ? value.split('/') : [value];
  if (!value.isWellFormed() || segments.some((segment) => /^\.{0,2}$/.test(segment))) return undefined;
  // An apostrophe may not stand in a URI template.
  return segments.map(encodeURIComponent).join('/').replaceAll("'", '%27');
}

/** The path with its parameters filled in; undefined if one has no usable value. */
export function fillPath(
  { literals, parameters }: Path,
  values: Readonly<Record<string, string | undefined>>,
): string | undefined {
  let path = literals[0];
  for (let index = 0; index < parameters.length; index++) {
    const { name, wildcard } = parameters[index];
    const encoded = encodeParameter(values[name] ?? '', wildcard);
    if (encoded === undefined) return undefined;
    path += encoded + literals[index + 1];
  }
  return path;
}

/** A URL that the path matches and no fixed route is likely to. */
export const sampleOf = ({ literals }: Path): string => literals.join('~0~');

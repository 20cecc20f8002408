import { BadRequestException, HttpException } from '@nestjs/common';
import type { IParseOptions } from 'qs';
import { qs } from '../../on-demand/index.cjs';
import { getOrAdd, isRecord } from '../../wire/index.js';
import type { Body } from '../model/model.js';
import { bytesOf, decode } from './read-text.js';

export const MAX_FIELDS = 10_000;

/** A browser fills a hidden field of this name with the form's charset. */
export const CHARSET_FIELD = '_charset_';

export const charsetNamedIn = (form: string): string | undefined =>
  /(?:^|&)_charset_=([\w.:-]+)(?:&|$)/.exec(form)?.[1];

export function withoutCharsetField(fields: unknown, { schema }: Body): unknown {
  if (isRecord(fields) && CHARSET_FIELD in fields && !schema.schema.properties?.[CHARSET_FIELD])
    delete fields[CHARSET_FIELD];
  return fields;
}

/** For a lower index V8 makes room for all the items before it, and `qs` makes an array for each index in each name. */
const SPARSE_INDEX = 1024;
/** What a pair of brackets costs, in such items. */
const BRACKETS = 64;
/** Enough for a table of 1,000 rows that has all the fields a form may. */
const MAX_NESTING = 800 * MAX_FIELDS;

function nestingOf(name: string): number {
  let cost = 0;
  for (const [, digits] of name.matchAll(/\[(\d*)/g))
    cost += BRACKETS + (Number(digits) < SPARSE_INDEX ? Number(digits) : 0);
  return cost;
}

/** In place of `qs`'s own, which knows two charsets, and keeps an escape that it cannot read as text. */
function decoderFor(charset: string | undefined): IParseOptions['decoder'] {
  // Decoding is slow to start, and a text has the same few escapes over and over.
  const known = new Map<string, string>();
  const unescape = (escapes: string): string => getOrAdd(known, escapes, () => decode(bytesOf(escapes), charset));
  // In Shift_JIS and its kin a character may go on in bytes that need no escape.
  const encoded = /^utf/i.test(charset ?? 'utf-8') ? /(?:%[\da-f]{2})+/gi : /%[\da-f]{2}[ -~]*/gi;
  let nesting = 0;
  return (sent, _stock, _charset, kind) => {
    const text = sent.replaceAll('+', ' ').replace(encoded, unescape);
    if (kind === 'key' && (nesting += nestingOf(text)) > MAX_NESTING)
      throw new RangeError('Its names hold too many brackets and indexes.');
    return text;
  };
}

/** Nests the fields of a form by their brackets: `lines[0][quantity]`. Nothing is dropped in silence. */
export function readForm(fields: string, maxDepth: number, charset?: string): unknown {
  const { parse } = qs();
  try {
    return parse(fields, {
      decoder: decoderFor(charset),
      depth: maxDepth,
      strictDepth: true,
      allowPrototypes: true,
      parameterLimit: MAX_FIELDS,
      arrayLimit: MAX_FIELDS,
      throwOnLimitExceeded: true,
    });
  } catch (error) {
    if (error instanceof HttpException) throw error;
    throw new BadRequestException(`The form cannot be read. ${(error as Error).message}`);
  }
}

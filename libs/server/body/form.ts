import { BadRequestException, HttpException } from '@nestjs/common';
import qs from 'qs';
import { decode } from './read-text.js';

export const MAX_FIELDS = 10_000;

/** In place of `qs`'s own, which knows two charsets, and keeps an escape that it cannot read as text. */
const unescape = (text: string, charset: string | undefined): string =>
  text
    .replaceAll('+', ' ')
    .replace(/(%[\da-f]{2})+/gi, (escapes) => decode(Buffer.from(escapes.replaceAll('%', ''), 'hex'), charset));

/** Nests the fields of a form by their brackets: `lines[0][quantity]`. Nothing is dropped in silence. */
export function readForm(fields: string, maxDepth: number, charset?: string): unknown {
  try {
    return qs.parse(fields, {
      decoder: (text) => unescape(text, charset),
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

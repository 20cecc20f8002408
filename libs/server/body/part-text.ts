import { BadRequestException, UnsupportedMediaTypeException } from '@nestjs/common';
import { isJson } from './content-type.js';
import type { Part } from './parts.js';
import { decode } from './read-text.js';

const AS_THEY_ARE = ['7bit', '8bit', 'binary'];

/** Without any folders, which are the client's own. */
export function filenameOf({ filename, filenameCharset }: Part, charset: string | undefined): string {
  const name = filename ? decode(filename, filenameCharset ?? charset).replace(/^.*[/\\]/s, '') : '';
  return name === '.' || name === '..' ? '' : name;
}

/** `charset` is the form's, for a part that names none. */
export function textOfPart(part: Part, name: string, charset: string | undefined): string {
  if (!AS_THEY_ARE.includes(part.encoding))
    throw new UnsupportedMediaTypeException(`${name} has a Content-Transfer-Encoding. Send its text as it is.`);
  const isLabelledJson = isJson(part.type ?? '');
  const text = decode(Buffer.concat(part.chunks), part.charset ?? (isLabelledJson ? undefined : charset));
  if (!isLabelledJson || text === '') return text;
  try {
    const value: unknown = JSON.parse(text);
    // Any other value is read where its type is known.
    return typeof value === 'string' ? value : text;
  } catch (error) {
    throw new BadRequestException(`${name} is not valid JSON: ${(error as Error).message}`);
  }
}

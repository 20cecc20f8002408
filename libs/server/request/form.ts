import { BadRequestException } from '@nestjs/common';
import qs from 'qs';

const MAX_FIELDS = 10_000;

/** Nests the fields of a form by their brackets: `lines[0][quantity]`. Nothing is dropped in silence. */
export function readForm(fields: string, maxDepth: number, charset?: string): unknown {
  try {
    return qs.parse(fields, {
      charset: /^(iso-8859-1|latin1)$/i.test(charset ?? '') ? 'iso-8859-1' : 'utf-8',
      depth: maxDepth,
      strictDepth: true,
      allowPrototypes: true,
      parameterLimit: MAX_FIELDS,
      arrayLimit: MAX_FIELDS,
      throwOnLimitExceeded: true,
    });
  } catch (error) {
    throw new BadRequestException(`The form cannot be read. ${(error as Error).message}`);
  }
}

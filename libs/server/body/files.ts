import { PayloadTooLargeException } from '@nestjs/common';
import { pointerTo, withArgs, type Violation } from '../../wire/index.js';
import type { ReceivedFile } from '../api/decorator-options.js';
import type { FileField } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';
import { isAmong } from './content-type.js';

const violation = (name: string, rule: string, complaint: string, args?: unknown[]): Violation => ({
  pointer: pointerTo([name]),
  rule,
  ...withArgs(args),
  detail: `${name} ${complaint}`,
});

export const notAFileField = (name: string): Violation => violation(name, 'file', 'must not be a file');

export const tooMany = ({ name, maxCount }: FileField): Violation =>
  violation(name, 'maxItems', `must be at most ${maxCount} ${maxCount === 1 ? 'file' : 'files'}`, [maxCount]);

export const tooLarge = (name: string, maxBytes: number): PayloadTooLargeException =>
  new PayloadTooLargeException(`${name} is larger than ${maxBytes} bytes.`);

/** The files as Halyard, `FileInterceptor`, `FilesInterceptor` or `FileFieldsInterceptor` left them. */
const filesOn = ({ file, files }: HttpRequest): ReceivedFile[] => [
  ...new Set([file ?? [], Object.values(files ?? {})].flat(2) as ReceivedFile[]),
];

function violationsOf(field: FileField, request: HttpRequest): Violation[] {
  const { name, required, maxCount, accept, maxBytes = Infinity } = field;
  const files = filesOn(request).filter(({ fieldname }) => fieldname === name);
  if (files.length === 0) return required ? [violation(name, 'required', 'is required, as a file')] : [];
  if (files.length > maxCount) return [tooMany(field)];
  if (files.some(({ size }) => size > maxBytes)) throw tooLarge(name, maxBytes);
  if (!accept || files.every(({ mimetype }) => isAmong(mimetype.toLowerCase(), accept))) return [];
  return [violation(name, 'contentMediaType', `must be of type ${accept.join(', ')}`, [accept])];
}

/** Holds the files to their fields' rules, whoever read them. */
export const fileViolations = (request: HttpRequest, fields: FileField[]): Violation[] =>
  fields.flatMap((field) => violationsOf(field, request));

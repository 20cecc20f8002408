import { Busboy, type BusboyInstance } from '@fastify/busboy';
import { BadRequestException, PayloadTooLargeException, type HttpException } from '@nestjs/common';
import { pointerTo, type Violation } from '../../wire/index.js';
import type { ReceivedFile } from '../api/decorator-options.js';
import type { Exchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import type { Body, FileField } from '../model/inputs/body.js';
import { groupBy } from '../model/group-by.js';
import { streamOf, type HttpRequest } from '../nest/http.js';
import { convertBody } from './convert.js';
import { readForm } from './form.js';
import { accepts } from './intake.js';
import { isUnread } from './read-text.js';

const MAX_PARTS = 10_000;

const violation = (name: string, rule: string, complaint: string): Violation => ({
  pointer: pointerTo([name]),
  rule,
  detail: `${name} ${complaint}`,
});

const unreadable = (error: unknown): HttpException =>
  new BadRequestException(`The multipart body cannot be read: ${(error as Error).message}`);

function parserFor({ headers }: HttpRequest, fieldSize: number): BusboyInstance {
  try {
    const type = headers['content-type']!.replace(/^[^;]*/, (name) => name.toLowerCase());
    return new Busboy({ headers: { ...headers, 'content-type': type }, limits: { fieldSize, parts: MAX_PARTS } });
  } catch (error) {
    throw unreadable(error);
  }
}

/** Reads the parts into memory, and stops at the first that passes a limit. */
function readParts(
  exchange: Exchange,
  { files: declared }: Body,
): Promise<{ fields: URLSearchParams; files: ReceivedFile[] }> {
  const { bodyBytes, fileBytes } = exchange.api.settings.limits;
  const stream = streamOf(exchange.request);
  const parser = parserFor(exchange.request, bodyBytes + 1);
  const fields = new URLSearchParams();
  const files: ReceivedFile[] = [];
  let fieldBytes = 0;

  return new Promise((resolve, reject) => {
    function stop(exception: HttpException): void {
      stream.unpipe(parser).resume();
      reject(exception);
    }
    parser.on('field', (name, value) => {
      fieldBytes += Buffer.byteLength(name + value);
      if (fieldBytes > bodyBytes)
        stop(new PayloadTooLargeException(`The form's fields are larger than ${bodyBytes} bytes.`));
      else fields.append(name, value);
    });
    parser.on('file', (fieldname, content, originalname, encoding, mimetype) => {
      content.on('error', (error) => stop(unreadable(error)));
      const field = declared.find(({ name }) => name === fieldname);
      if (!field) return stop(invalid(exchange, 'body', [violation(fieldname, 'file', 'must not be a file')]));
      if (files.filter((file) => file.fieldname === fieldname).length >= field.maxCount)
        return stop(invalid(exchange, 'body', [tooMany(field)]));

      const file = { fieldname, originalname, encoding, mimetype, size: 0, buffer: Buffer.alloc(0) };
      const limit = field.maxBytes ?? fileBytes;
      const chunks: Buffer[] = [];
      files.push(file);
      content.on('data', (chunk: Buffer) => {
        file.size += chunk.length;
        if (file.size > limit) stop(new PayloadTooLargeException(`${fieldname} is larger than ${limit} bytes.`));
        else chunks.push(chunk);
      });
      content.on('end', () => (file.buffer = Buffer.concat(chunks)));
    });
    parser.on('partsLimit', () => stop(new PayloadTooLargeException(`The body has more than ${MAX_PARTS} parts.`)));
    parser.on('error', (error) => stop(unreadable(error)));
    // A browser sends a file input that was left empty as a file with no name and no bytes.
    parser.on('finish', () =>
      resolve({ fields, files: files.filter(({ originalname, size }) => originalname || size > 0) }),
    );
    stream.on('error', (error) => reject(unreadable(error)));
    stream.pipe(parser);
  });
}

const tooMany = ({ name, maxCount }: FileField): Violation =>
  violation(name, 'maxItems', `must be at most ${maxCount} ${maxCount === 1 ? 'file' : 'files'}`);

/** The files as `FileInterceptor`, `FilesInterceptor` or `FileFieldsInterceptor` left them. */
const filesOn = ({ file, files }: HttpRequest): ReceivedFile[] => [
  ...new Set([file ?? [], Object.values(files ?? {})].flat(2) as ReceivedFile[]),
];

function violationsOf(field: FileField, files: ReceivedFile[]): Violation[] {
  const { name, required, maxCount, accept, maxBytes = Infinity } = field;
  if (files.length === 0) return required ? [violation(name, 'required', 'is required, as a file')] : [];
  if (files.length > maxCount) return [tooMany(field)];
  if (files.some(({ size }) => size > maxBytes))
    throw new PayloadTooLargeException(`${name} is larger than ${maxBytes} bytes.`);
  const isAccepted = ({ mimetype }: ReceivedFile): boolean =>
    !accept || accepts({ mediaTypes: accept }, mimetype.toLowerCase());
  return files.every(isAccepted) ? [] : [violation(name, 'contentMediaType', `must be of type ${accept!.join(', ')}`)];
}

/** Reads a multipart body, unless an interceptor of the application's has, and gives its fields their types. */
export async function takeMultipart(exchange: Exchange, body: Body): Promise<void> {
  const { request, api } = exchange;
  if (isUnread(request)) {
    const { fields, files } = await readParts(exchange, body);
    request.body = readForm(fields.toString(), api.settings.limits.depth);
    const isOneField = body.files.length === 1;
    request.file = isOneField ? files[0] : undefined;
    request.files = isOneField ? files : Object.fromEntries(groupBy(files, ({ fieldname }) => fieldname));
  }
  request.body = convertBody(request.body, body);
}

export function fileViolations({ request }: Exchange, { files: declared }: Body): Violation[] {
  const files = declared.length > 0 ? filesOn(request) : [];
  return declared.flatMap((field) =>
    violationsOf(
      field,
      files.filter(({ fieldname }) => fieldname === field.name),
    ),
  );
}

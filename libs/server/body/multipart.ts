import { finished, type Readable } from 'node:stream';
import { Busboy, type BusboyInstance } from '@fastify/busboy';
import { BadRequestException, PayloadTooLargeException, type HttpException } from '@nestjs/common';
import { groupBy } from '../../wire/index.js';
import type { ReceivedFile } from '../api/decorator-options.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import { convertBody } from '../model/inputs/convert.js';
import type { Body, FileField } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';
import { notAFileField, tooLarge, tooMany } from './files.js';
import { MAX_FIELDS, readForm } from './form.js';
import { isUnread, streamWith } from './stream.js';

type Refuse = (exception: HttpException) => void;

const unreadable = (error: unknown): HttpException =>
  new BadRequestException(`The multipart body cannot be read: ${(error as Error).message}`);

function parserFor({ headers }: HttpRequest, fieldSize: number): BusboyInstance {
  try {
    const type = headers['content-type']!.replace(/^[^;]*/, (name) => name.toLowerCase());
    return new Busboy({ headers: { ...headers, 'content-type': type }, limits: { fieldSize, parts: MAX_FIELDS } });
  } catch (error) {
    throw unreadable(error);
  }
}

function collectFields(parser: BusboyInstance, maxBytes: number, refuse: Refuse): URLSearchParams {
  const fields = new URLSearchParams();
  let bytes = 0;
  parser.on('field', (name, value) => {
    bytes += Buffer.byteLength(name + value);
    if (bytes > maxBytes) refuse(tooLarge('The text of the form', maxBytes));
    else fields.append(name, value);
  });
  return fields;
}

function fill(file: ReceivedFile, content: Readable, maxBytes: number, refuse: Refuse): void {
  const chunks: Buffer[] = [];
  content.on('data', (chunk: Buffer) => {
    file.size += chunk.length;
    if (file.size > maxBytes) refuse(tooLarge(file.fieldname, maxBytes));
    else chunks.push(chunk);
  });
  content.on('end', () => (file.buffer = Buffer.concat(chunks)));
}

function collectFiles(
  parser: BusboyInstance,
  declared: FileField[],
  exchange: RouteExchange,
  refuse: Refuse,
): ReceivedFile[] {
  const files: ReceivedFile[] = [];
  parser.on('file', (fieldname, content, originalname, encoding, mimetype) => {
    content.on('error', (error) => refuse(unreadable(error)));
    const field = declared.find(({ name }) => name === fieldname);
    if (!field) return refuse(invalid(exchange, 'body', [notAFileField(fieldname)]));
    if (files.filter((file) => file.fieldname === fieldname).length >= field.maxCount)
      return refuse(invalid(exchange, 'body', [tooMany(field)]));

    const file = { fieldname, originalname, encoding, mimetype, size: 0, buffer: Buffer.alloc(0) };
    files.push(file);
    fill(file, content, field.maxBytes ?? exchange.api.settings.limits.fileBytes, refuse);
  });
  return files;
}

/** Reads the parts into memory, and stops at the first that passes a limit. */
function readParts(
  exchange: RouteExchange,
  stream: Readable,
  declared: FileField[],
): Promise<[URLSearchParams, ReceivedFile[]]> {
  const { bodyBytes } = exchange.api.settings.limits;
  const parser = parserFor(exchange.request, bodyBytes + 1);

  return new Promise((resolve, reject) => {
    const refuse: Refuse = (exception) => {
      stream.unpipe(parser).resume();
      reject(exception);
    };
    const fields = collectFields(parser, bodyBytes, refuse);
    const files = collectFiles(parser, declared, exchange, refuse);
    parser.on('partsLimit', () => refuse(new PayloadTooLargeException(`The body has more than ${MAX_FIELDS} parts.`)));
    parser.on('error', (error) => refuse(unreadable(error)));
    // A browser sends a file input that was left empty as a file with no name and no bytes.
    parser.on('finish', () => resolve([fields, files.filter(({ originalname, size }) => originalname || size > 0)]));
    // This also hears of a client that left while the policies were asked.
    finished(stream, (error) => error && reject(unreadable(error)));
    stream.pipe(parser);
  });
}

/** Reads a multipart body, unless an interceptor of the application's has, and gives its fields their types. */
export async function takeMultipart(exchange: RouteExchange, body: Body, stream: Readable): Promise<void> {
  const { request, api } = exchange;
  // A parser that takes every type leaves the bytes.
  const source = Buffer.isBuffer(request.body) ? streamWith(request.body) : stream;
  if (isUnread(source)) {
    const [fields, files] = await readParts(exchange, source, body.files);
    request.body = readForm(fields.toString(), api.settings.limits.depth);
    const isOneField = body.files.length === 1;
    request.file = isOneField ? files[0] : undefined;
    request.files = isOneField ? files : Object.fromEntries(groupBy(files, ({ fieldname }) => fieldname));
  } else if (typeof request.body === 'string') {
    throw exchange.mistake('a parser has read its multipart body as text.', 'Leave that type out of the parser.');
  }
  request.body = convertBody(request.body, body);
}

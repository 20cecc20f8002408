import { isUtf8 } from 'node:buffer';
import type { Readable } from 'node:stream';
import { SchemaWalk } from '../../schema/index.js';
import { groupBy, memoized } from '../../wire/index.js';
import type { ReceivedFile } from '../api/decorator-options.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import { convertMultipartBody } from '../model/inputs/convert.js';
import { InputPlace } from '../model/inputs/input-place.js';
import type { Body, FileField } from '../model/model.js';
import { contentTypeOf } from './content-type.js';
import { notAFileField, tooLarge, tooMany } from './files.js';
import { CHARSET_FIELD, readForm, withoutCharsetField } from './form.js';
import { filenameOf, textOfPart } from './part-text.js';
import { readParts, type Part, type PartLimits } from './parts.js';
import { decode } from './read-text.js';
import { isUnread, streamWith } from './stream.js';

const placeOf = memoized(({ schema }: Body) => new InputPlace(new SchemaWalk(schema.schema), []));

/** A part with neither a file name nor a type is a form's text, such as the URL of the file that is there already. */
function fileFieldOf({ name, filename, type }: Part, { files }: Body): FileField | undefined {
  return (filename ?? type) ? files.find((field) => field.name === name.toString()) : undefined;
}

/** A browser sends a file input that was left empty as a file with no name and no bytes. */
const isEmptyInput = ({ filename, size }: Part): boolean => !filename?.length && size === 0;

/** A browser's `FormData` can give a part a type only as a Blob, which has a file name. JSON may come so. */
function isStrayFile({ name, filename, type }: Part, body: Body): boolean {
  if (!filename && type !== 'application/octet-stream') return false;
  const place = placeOf(body).member(name.toString());
  return !place.isStructured || (place.types.has('array') && !place.items.isStructured && !/json$/.test(type ?? ''));
}

function limitsOf(exchange: RouteExchange, body: Body): PartLimits {
  const { bodyBytes, fileBytes } = exchange.api.settings.limits;
  const counts = new Map<FileField, number>();
  let textBytes = 0;
  function countText(bytes: number): void {
    if ((textBytes += bytes) > bodyBytes) throw tooLarge('The text of the form', bodyBytes);
  }
  return (part) => {
    const field = fileFieldOf(part, body);
    const isStray = !field && isStrayFile(part, body);
    let isCounted = false;
    function countFile(): void {
      if (isCounted || isEmptyInput(part)) return;
      if (!field) throw invalid(exchange, 'body', [notAFileField(part.name.toString())]);
      isCounted = true;
      counts.set(field, (counts.get(field) ?? 0) + 1);
      if (counts.get(field)! > field.maxCount) throw invalid(exchange, 'body', [tooMany(field)]);
    }
    if (!field) countText(part.name.length);
    if (!field && !isStray) return countText;
    countFile();
    return () => {
      countFile();
      const maxBytes = field!.maxBytes ?? fileBytes;
      if (part.size > maxBytes) throw tooLarge(field!.name, maxBytes);
    };
  };
}

async function readUpload(exchange: RouteExchange, body: Body, stream: Readable): Promise<[unknown, ReceivedFile[]]> {
  const { boundary, charset: ofBody } = contentTypeOf(exchange.request).parameters;
  const parts = await readParts(stream, boundary, limitsOf(exchange, body));
  const named = parts.find(({ name }) => name.toString() === CHARSET_FIELD);
  // RFC 7578 gives the whole body no charset, and some clients name Latin-1 there whatever they send.
  const isAllUtf8 = (): boolean =>
    parts.every((part) => isUtf8(part.name) && isUtf8(part.filename ?? Buffer.concat(part.chunks)));
  const charset = Buffer.concat(named?.chunks ?? []).toString() || (ofBody && !isAllUtf8() ? ofBody : undefined);

  const fields = new URLSearchParams();
  const files: ReceivedFile[] = [];
  for (const part of parts) {
    const { encoding, type: mimetype = 'text/plain', size, chunks } = part;
    const fieldname = fileFieldOf(part, body)?.name;
    const isFile = fieldname !== undefined || part.filename !== undefined;
    if (isFile && isEmptyInput(part)) continue;
    if (fieldname === undefined) {
      const name = decode(part.name, charset);
      fields.append(name, textOfPart(part, name, charset));
    } else {
      const originalname = filenameOf(part, charset);
      files.push({ fieldname, originalname, encoding, mimetype, size, buffer: Buffer.concat(chunks) });
    }
  }
  return [readForm(fields.toString(), exchange.api.settings.limits.depth), files];
}

/** Reads a multipart body, unless an interceptor of the application's has, and gives its fields their types. */
export async function takeMultipart(exchange: RouteExchange, body: Body, stream: Readable): Promise<void> {
  const { request } = exchange;
  // A parser that takes every type leaves the bytes.
  const source = Buffer.isBuffer(request.body) ? streamWith(request.body) : stream;
  if (isUnread(source)) {
    const [fields, files] = await readUpload(exchange, body, source);
    request.body = fields;
    const isOneField = body.files.length === 1;
    request.file = isOneField ? files[0] : undefined;
    request.files = isOneField ? files : Object.fromEntries(groupBy(files, ({ fieldname }) => fieldname));
  } else if (typeof request.body === 'string') {
    throw exchange.mistake('a parser has read its multipart body as text.', 'Leave that type out of the parser.');
  }
  request.body = convertMultipartBody(withoutCharsetField(request.body, body), body);
}

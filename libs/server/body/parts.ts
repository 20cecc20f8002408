import { finished, type Readable } from 'node:stream';
import { BadRequestException, PayloadTooLargeException, type HttpException } from '@nestjs/common';
import { parse } from 'content-type';
import { busboy } from '../../on-demand/index.cjs';
import { MAX_FIELDS } from './form.js';
import { bytesOf } from './read-text.js';

// Only Busboy's splitter is used. Busboy itself would decode a part's text, drop what it cannot decode, and hide the charset.

/** One part of a multipart body. Its names are bytes, since a later part may name their charset. */
export interface Part {
  name: Buffer;
  filename: Buffer | undefined;
  /** The charset that `filename*` names. */
  filenameCharset: string | undefined;
  /** Undefined where it has no `Content-Type`. */
  type: string | undefined;
  charset: string | undefined;
  encoding: string;
  size: number;
  chunks: Buffer[];
}

type Headers = Record<string, string[] | undefined>;

const unreadable = (error: unknown): HttpException =>
  new BadRequestException(`The multipart body cannot be read: ${(error as Error).message}`);

const bytesIn = (header: string): Buffer => Buffer.from(header, 'latin1');

function filenameIn(parameters: Record<string, string | undefined>): Pick<Part, 'filename' | 'filenameCharset'> {
  const { filename, 'filename*': extended = '' } = parameters;
  const [, filenameCharset, escaped] = /^([^']+)'[^']*'(.*)$/.exec(extended) ?? [];
  return {
    filename: escaped ? bytesOf(escaped) : filename === undefined ? undefined : bytesIn(filename),
    filenameCharset,
  };
}

/** Undefined for a part that is no field of a form. */
function partOf(headers: Headers): Part | undefined {
  // A Windows path comes with its backslashes unescaped.
  const disposition = (headers['content-disposition']?.[0] ?? '').replace(/\\(["\\])?/g, (all, escaped) =>
    escaped ? all : '\\\\',
  );
  const { type: kind, parameters } = parse(disposition);
  if (kind.toLowerCase() !== 'form-data' || parameters.name === undefined) return undefined;
  const label = parse(headers['content-type']?.[0] ?? '');
  return {
    name: bytesIn(parameters.name),
    ...filenameIn(parameters),
    type: label.type.toLowerCase() || undefined,
    charset: label.parameters.charset,
    encoding: headers['content-transfer-encoding']?.[0].toLowerCase() ?? '7bit',
    size: 0,
    chunks: [],
  };
}

/** Called as each part begins. The function that it returns is called for each chunk. Either may throw to refuse the body. */
export type PartLimits = (part: Part) => (bytes: number) => void;

/** Reads the parts into memory, and stops at the first that passes a limit. */
export function readParts(stream: Readable, boundary: string | undefined, limits: PartLimits): Promise<Part[]> {
  if (!boundary) throw unreadable(new Error('its Content-Type names no boundary.'));
  const splitter = new (busboy().Dicer)({ boundary });
  const parts: Part[] = [];
  const ends: Promise<unknown>[] = [];

  return new Promise((resolve, reject) => {
    let isRefused = false;
    function refuse(error: Error): void {
      isRefused = true;
      stream.unpipe(splitter).resume();
      reject(error);
    }
    function attempt(step: () => void): void {
      try {
        if (!isRefused) step();
      } catch (error) {
        refuse(error as Error);
      }
    }
    const fail = (error: unknown): void => refuse(unreadable(error));

    function begin(content: Readable, headers: Headers): void {
      const part = partOf(headers);
      if (!part) return;
      parts.push(part);
      const count = limits(part);
      content.on('data', (chunk: Buffer) =>
        attempt(() => {
          part.size += chunk.length;
          count(chunk.length);
          part.chunks.push(chunk);
        }),
      );
    }
    splitter.on('part', (content: Readable) => {
      content.on('error', fail).on('header', (headers: Headers) => attempt(() => begin(content, headers)));
      content.resume();
      attempt(() => {
        if (ends.push(new Promise((end) => content.on('end', end))) > MAX_FIELDS)
          throw new PayloadTooLargeException(`The body has more than ${MAX_FIELDS} parts.`);
      });
    });
    splitter.on('error', fail);
    splitter.on('finish', () => void Promise.all(ends).then(() => resolve(parts)));
    // This also hears of a client that left while the policies were asked.
    finished(stream, (error) => error && fail(error));
    stream.pipe(splitter);
  });
}

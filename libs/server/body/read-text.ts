import type { IncomingMessage, ServerResponse } from 'node:http';
import { BadRequestException, HttpException, UnsupportedMediaTypeException } from '@nestjs/common';
import bodyParser from 'body-parser';
import { streamOf, type HttpRequest } from '../nest/read/http.js';

export const isUnread = (request: HttpRequest): boolean =>
  request.body === undefined && !streamOf(request).readableDidRead;

/** The body's bytes, inflated, and no more than `limit` of them. */
export async function readBytes(request: HttpRequest, limit: number): Promise<Buffer> {
  const stream: IncomingMessage & { body?: Buffer } = streamOf(request);
  const error = await new Promise<{ status?: number; message: string } | undefined>((resolve) =>
    bodyParser.raw({ type: () => true, limit })(stream, undefined as unknown as ServerResponse, resolve),
  );
  if (error?.status === 413) throw new HttpException(`The body is larger than ${limit} bytes.`, 413);
  if (error) throw new HttpException(`The body cannot be read: ${error.message}`, error.status ?? 400);
  // The parser passes over a request whose client has left.
  if (!stream.body) throw new BadRequestException('The body did not arrive.');
  return (request.rawBody = stream.body);
}

/** Refuses bytes that are not of the charset, where Node would put a replacement character in their place. */
export function decode(bytes: Buffer, charset = 'utf-8'): string {
  try {
    // Streaming, since Node 20 otherwise reads Windows-1252 as Latin-1, and loses the euro sign.
    const decoder = new TextDecoder(charset, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_ENCODING_NOT_SUPPORTED')
      throw new UnsupportedMediaTypeException(`The charset "${charset}" is not supported.`);
    throw new BadRequestException(`The body is not valid ${charset}. Send UTF-8, or name its charset in Content-Type.`);
  }
}

const BYTE_ORDER_MARKS = { 'utf-8': '\xef\xbb\xbf', 'utf-16le': '\xff\xfe', 'utf-16be': '\xfe\xff' };

/** A byte-order mark says more than a header; XML may name its encoding itself. */
export function textOf(bytes: Buffer, declared: string | undefined): string {
  const start = bytes.toString('latin1', 0, 100);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  return decode(bytes, marked ?? declared ?? /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1]);
}

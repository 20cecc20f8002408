import type { ServerResponse } from 'node:http';
import { BadRequestException, HttpException, UnsupportedMediaTypeException } from '@nestjs/common';
import bodyParser from 'body-parser';
import { streamOf, type HttpRequest } from '../nest/http.js';

export const isUnread = (request: HttpRequest): boolean =>
  request.body === undefined && !streamOf(request).readableDidRead;

/** The body's bytes, inflated, and no more than `limit` of them. */
function readBytes(request: HttpRequest, limit: number): Promise<Buffer> {
  const stream = streamOf(request) as ReturnType<typeof streamOf> & { body?: Buffer };
  return new Promise((resolve, reject) => {
    bodyParser.raw({ type: () => true, limit })(
      stream,
      undefined as unknown as ServerResponse,
      (error?: { status?: number; message: string }) => {
        if (!error) resolve(stream.body ?? Buffer.alloc(0));
        else
          reject(
            new HttpException(
              error.status === 413 ? `The body is larger than ${limit} bytes.` : error.message,
              error.status ?? 400,
            ),
          );
      },
    );
  });
}

/** A byte-order mark says more than a header; XML may name its encoding itself. */
function charsetOf(bytes: Buffer, declared: string | undefined): string {
  const start = bytes.toString('latin1', 0, 100);
  if (start.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  return declared ?? /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1] ?? 'utf-8';
}

export async function readText(
  request: HttpRequest,
  declaredCharset: string | undefined,
  limit: number,
): Promise<string> {
  const bytes = await readBytes(request, limit);
  request.rawBody = bytes;
  const charset = charsetOf(bytes, declaredCharset);
  try {
    // Streaming, since Node 20 otherwise reads Windows-1252 as Latin-1, and loses the euro sign.
    const decoder = new TextDecoder(charset, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError || (error as { code?: string }).code === 'ERR_ENCODING_NOT_SUPPORTED') {
      throw new UnsupportedMediaTypeException(`The charset "${charset}" is not supported.`);
    }
    throw new BadRequestException(`The body is not valid ${charset}. Send UTF-8, or name its charset in Content-Type.`);
  }
}

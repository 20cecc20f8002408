import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished, PassThrough, Readable } from 'node:stream';
import { BadRequestException, HttpException } from '@nestjs/common';
import bodyParser from 'body-parser';
import type { MaybePromise } from '../../wire/index.js';

/** The most that a stream can be asked for at once. */
const MAX_READ = 2 ** 30;

const didNotArrive = (): HttpException => new BadRequestException('The body did not arrive.');

const tooLarge = (limit: number): HttpException => new HttpException(`The body is larger than ${limit} bytes.`, 413);

/** Goes by the stream alone, since some parsers set `body` on requests that they do not read. */
export const isUnread = (stream: Readable): boolean =>
  !stream.readableEnded && (stream.readableLength > 0 || !stream.readableDidRead);

export const streamWith = (bytes: Buffer): Readable => Readable.from([bytes], { objectMode: false });

/** Keeps a read from the stream's listeners, since they will get the same bytes later. */
async function unheard<T>(stream: Readable, read: () => MaybePromise<T>): Promise<T> {
  const listeners = stream.rawListeners('data') as (() => void)[];
  for (const listener of listeners) stream.off('data', listener);
  try {
    return await read();
  } finally {
    for (const listener of listeners) stream.on('data', listener);
  }
}

/** Gives the first `size` bytes, or all if there are fewer, and leaves them in the stream for the next reader. */
function peek(stream: Readable, size: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const stop = (): void => (stream.off('readable', look), stopWatching());
    const stopWatching = finished(stream, { writable: false }, (error) => {
      stop();
      if (error) reject(didNotArrive());
      else resolve(Buffer.alloc(0));
    });
    function look(): void {
      const bytes = stream.read(Math.min(size, MAX_READ)) as Buffer | null;
      if (bytes === null) return;
      stop();
      // In the same tick, or the stream would end.
      stream.unshift(bytes);
      resolve(bytes);
    }
    stream.on('readable', look);
  });
}

/** Waits for the first byte, and leaves it in the stream. */
export const hasBytes = (stream: Readable): Promise<boolean> =>
  unheard(stream, async () => (await peek(stream, 1)).length > 0);

/** Puts other bytes in the place of a whole body that `peekBytes` has left in the stream. */
export const replaceBytes = (stream: Readable, bytes: Buffer): Promise<void> =>
  unheard(stream, () => {
    stream.read();
    stream.unshift(bytes);
  });

/** Reads the stream to its end. Gives the bytes, inflated, and no more than `limit` of them. */
export function readBytes(stream: Readable, encoding: string | undefined, limit: number): Promise<Buffer> {
  // The parser wants a request, and passes over one whose headers give no length.
  const headers = { 'content-encoding': encoding, 'transfer-encoding': 'chunked' };
  const copy = Object.assign(new PassThrough(), { headers, body: Buffer.alloc(0) });

  return new Promise((resolve, reject) => {
    const done = (error?: { status?: number; message: string }): void => {
      stream.unpipe(copy).resume();
      if (!error) resolve(copy.body);
      else if (error.status === 413) reject(tooLarge(limit));
      else reject(new HttpException(`The body cannot be read: ${error.message}`, error.status ?? 400));
    };
    finished(stream, { writable: false }, (error) => error && reject(didNotArrive()));
    stream.pipe(copy);
    bodyParser.raw({ type: () => true, limit })(copy as unknown as IncomingMessage, {} as ServerResponse, done);
  });
}

/** As `readBytes`, but the stream keeps what was sent, which is given too. */
export function peekBytes(
  stream: Readable,
  encoding: string | undefined,
  limit: number,
): Promise<{ sent: Buffer; bytes: Buffer }> {
  return unheard(stream, async () => {
    const sent = await peek(stream, limit + 1);
    if (sent.length > limit) throw tooLarge(limit);
    return { sent, bytes: encoding ? await readBytes(streamWith(sent), encoding, limit) : sent };
  });
}

/** body-parser passes over such a request, whatever its stream still holds. */
export function looksFinished(stream: Readable): boolean {
  const { socket, complete, readable } = stream as IncomingMessage;
  return !socket?.readable || (complete && !readable);
}

import type { IncomingMessage } from 'node:http';
import { finished, Readable } from 'node:stream';
import { BadRequestException, HttpException } from '@nestjs/common';
import type { MaybePromise } from '../../wire/index.js';
import { peek } from '../nest/read/http.js';
import { decoderFor } from './content-encoding.js';

/** The most that a stream can be asked for at once. */
const MAX_READ = 2 ** 30;

const didNotArrive = (): HttpException => new BadRequestException('The body did not arrive.');

const tooLarge = (limit: number): HttpException => new HttpException(`The body is larger than ${limit} bytes.`, 413);

/** Goes by the stream alone, since some parsers set `body` on requests that they do not read. */
export const isUnread = (stream: Readable): boolean =>
  !peek(stream, 'readableEnded') && (stream.readableLength > 0 || !stream.readableDidRead);

export const streamWith = (bytes: Buffer): Readable => Readable.from([bytes], { objectMode: false });

/** Hides a read from the stream's `data` listeners, since they will get the same bytes later. */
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
function firstBytes(stream: Readable, size: number): Promise<Buffer> {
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
  unheard(stream, async () => (await firstBytes(stream, 1)).length > 0);

/** Puts other bytes in the place of a whole body that `peekBytes` has left in the stream. */
export const replaceBytes = (stream: Readable, bytes: Buffer): Promise<void> =>
  unheard(stream, () => {
    stream.read();
    stream.unshift(bytes);
  });

/** Reads the stream to its end. Gives the bytes, inflated, and no more than `limit` of them. */
export async function readBytes(stream: Readable, encoding: string | undefined, limit: number): Promise<Buffer> {
  const decoder = decoderFor(encoding);
  if (!decoder) {
    stream.resume();
    throw new HttpException(`The body cannot be read: unsupported content encoding "${encoding?.toLowerCase()}"`, 415);
  }
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // What is left of the request is thrown away, so that the connection can carry the answer.
    const stop = (): void => void (stream.unpipe(decoder).resume(), decoder.destroy());
    const refuse = (error: HttpException): void => (stop(), reject(error));

    decoder.on('data', (chunk: Buffer) =>
      (size += chunk.length) > limit ? refuse(tooLarge(limit)) : chunks.push(chunk),
    );
    decoder.on('end', () => (stop(), resolve(Buffer.concat(chunks))));
    decoder.on('error', ({ message }) => refuse(new HttpException(`The body cannot be read: ${message}`, 400)));
    finished(stream, { writable: false }, (error) => error && refuse(didNotArrive()));
    stream.pipe(decoder);
  });
}

/** As `readBytes`, but the stream keeps what was sent, which is given too. */
export function peekBytes(
  stream: Readable,
  encoding: string | undefined,
  limit: number,
): Promise<{ sent: Buffer; bytes: Buffer }> {
  return unheard(stream, async () => {
    const sent = await firstBytes(stream, limit + 1);
    if (sent.length > limit) throw tooLarge(limit);
    return { sent, bytes: encoding ? await readBytes(streamWith(sent), encoding, limit) : sent };
  });
}

/** body-parser passes over such a request, whatever its stream still holds. */
export function looksFinished(stream: Readable): boolean {
  const { socket, complete, readable } = stream as IncomingMessage;
  return !socket?.readable || (complete && !readable);
}

import { PassThrough, type Transform } from 'node:stream';
import zlib from 'node:zlib';

/** Those that Express's own parsers take. */
const DECODERS = new Map<string, (() => Transform) | undefined>([
  ['identity', () => new PassThrough()],
  ['gzip', zlib.createGunzip],
  ['deflate', zlib.createInflate],
  ['br', zlib.createBrotliDecompress],
  // Node has it from 22.15 on.
  ['zstd', (zlib as { createZstdDecompress?: () => Transform }).createZstdDecompress],
]);

/** A stream that undoes this `Content-Encoding`. Undefined for an unknown one. */
export const decoderFor = (encoding: string | undefined): Transform | undefined =>
  DECODERS.get(encoding?.toLowerCase() || 'identity')?.();

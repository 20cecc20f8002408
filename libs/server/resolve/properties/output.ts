import { LONGEST_SCALAR, writeAscii, writeDate, writeNumber } from './json-bytes.js';

const [NOTHING, QUOTE, COMMA, BRACKET, BACKSLASH, BRACE] = [0, 0x22, 0x2c, 0x5b, 0x5c, 0x7b];
const USUAL_CAPACITY = 2 ** 20;
const SLAB_SIZE = 2 ** 16;
/** Above this length, Node's own encoder is faster than a loop. */
const LONG_TEXT = 128;

/** Fixed text, encoded once, and copied eight bytes at a time. No eight bytes of UTF-8 are a NaN, so none is altered. */
export interface Fragment {
  words: Float64Array;
  length: number;
}

export function fragment(text: string): Fragment {
  const length = Buffer.byteLength(text);
  const padded = Buffer.alloc(Math.ceil(length / 8) * 8);
  padded.write(text);
  return {
    words: Float64Array.from({ length: padded.length / 8 }, (_, index) => padded.readDoubleLE(index * 8)),
    length,
  };
}

/** Written bytes, as part of a slab: a buffer for each item of a page would cost more than writing them does. */
export class Span {
  constructor(
    readonly slab: DataView,
    readonly start: number,
    readonly length: number,
  ) {}
}

export const spanOf = (bytes: Buffer): Span => new Span(new DataView(bytes.buffer), bytes.byteOffset, bytes.length);

export const bytesIn = ({ slab, start, length }: Span): Buffer => Buffer.from(slab.buffer, start, length);

/** Copies UTF-8 as a `Fragment` is copied, which beats a native call at these lengths. */
function copyBytes(from: DataView, start: number, to: DataView, at: number, length: number): void {
  let index = 0;
  for (; index + 16 <= length; index += 16) {
    to.setFloat64(at + index, from.getFloat64(start + index, true), true);
    to.setFloat64(at + index + 8, from.getFloat64(start + index + 8, true), true);
  }
  for (; index < length; index++) to.setUint8(at + index, from.getUint8(start + index));
}

/**
 * Where the tuned writers put JSON, as UTF-8. Building strings would cost more than all the rest: each piece is
 * garbage, and must be flattened and then encoded. One buffer serves the process, since writing never waits.
 */
class Output {
  private bytes = Buffer.allocUnsafeSlow(0);
  private view = new DataView(this.bytes.buffer);
  private capacity = 0;
  private length = 0;
  private slab = new DataView(new ArrayBuffer(0));
  private slabSize = 0;
  private slabUsed = 0;

  /** Gives what `write` wrote. It may be called while another such call is writing. */
  collect(write: () => void): Buffer {
    const outer = this.length;
    try {
      // So that `separate` cannot look back into the outer text.
      this.byte(NOTHING);
      write();
      const written = Buffer.allocUnsafe(this.length - outer - 1);
      this.bytes.copy(written, 0, outer + 1, this.length);
      return written;
    } finally {
      this.length = outer;
      if (outer === 0 && this.bytes.length > 16 * USUAL_CAPACITY) this.resize(USUAL_CAPACITY);
    }
  }

  /** As `collect`, for one of many short texts. */
  keep<A, B>(write: (a: A, b: B) => void, a: A, b: B): Span {
    const outer = this.length;
    try {
      this.byte(NOTHING);
      write(a, b);
      const length = this.length - outer - 1;
      if (this.slabUsed + length > this.slabSize) {
        this.slabSize = Math.max(SLAB_SIZE, length);
        this.slab = new DataView(Buffer.allocUnsafeSlow(this.slabSize).buffer);
        this.slabUsed = 0;
      }
      const span = new Span(this.slab, this.slabUsed, length);
      copyBytes(this.view, outer + 1, span.slab, span.start, length);
      this.slabUsed += length;
      return span;
    } finally {
      this.length = outer;
    }
  }

  /** A comma, unless an object or an array has just been opened. */
  separate(): void {
    const last = this.bytes[this.length - 1];
    if (last !== BRACE && last !== BRACKET) this.byte(COMMA);
  }

  /** Starts a member whose value is an object, such as `"meta":{`. Gives what `closeOptional` needs. */
  openOptional(opening: Fragment): number {
    const start = this.length;
    this.next(opening);
    return start;
  }

  /** Closes that object, or takes the whole member back if nothing was put in it. */
  closeOptional(start: number): void {
    if (this.bytes[this.length - 1] === BRACE) this.length = start;
    else this.ascii('}');
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  fixed({ words, length }: Fragment): void {
    this.reserve(length + 8);
    const { view, length: at } = this;
    for (let index = 0; index < words.length; index++) view.setFloat64(at + index * 8, words[index], true);
    this.length = at + length;
  }

  /** Fixed text that starts a member or an item. */
  next({ words, length }: Fragment): void {
    this.reserve(length + 9);
    const { bytes, view } = this;
    let at = this.length;
    const last = bytes[at - 1];
    if (last !== BRACE && last !== BRACKET) bytes[at++] = COMMA;
    for (let index = 0; index < words.length; index++) view.setFloat64(at + index * 8, words[index], true);
    this.length = at + length;
  }

  /** Text that is known to be ASCII, and needs no escaping. */
  ascii(text: string): void {
    this.reserve(text.length);
    this.length = writeAscii(this.bytes, this.length, text);
  }

  /** Text that is JSON already. */
  json(text: string): void {
    this.reserve(text.length * 3);
    this.length += this.bytes.write(text, this.length);
  }

  string(text: string): void {
    if (text.length > LONG_TEXT) return this.json(JSON.stringify(text));
    this.reserve(text.length * 3 + 2);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x80 && code >= 0x20) {
        if (code === QUOTE || code === BACKSLASH) bytes[at++] = BACKSLASH;
      } else if (code < 0x20 || (code >= 0xd800 && code < 0xe000)) {
        return this.json(JSON.stringify(text));
      } else {
        if (code >= 0x800) bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = code < 0x800 ? 0xc0 | (code >> 6) : 0x80 | ((code >> 6) & 0x3f);
        bytes[at++] = 0x80 | (code & 0x3f);
        continue;
      }
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.length = at;
  }

  number(value: number): void {
    this.reserve(LONGEST_SCALAR);
    this.length = writeNumber(this.bytes, this.length, value);
  }

  date(value: Date): void {
    this.reserve(LONGEST_SCALAR);
    this.length = writeDate(this.bytes, this.length, value);
  }

  copy({ slab, start, length }: Span): void {
    this.reserve(length);
    copyBytes(slab, start, this.view, this.length, length);
    this.length += length;
  }

  private reserve(count: number): void {
    if (this.length + count > this.capacity) this.resize(Math.max(USUAL_CAPACITY, (this.length + count) * 2));
  }

  private resize(capacity: number): void {
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.capacity = capacity;
    this.view = new DataView(bytes.buffer);
  }
}

export const output = new Output();

/** What writing properties needs of an output. */
export type Sink = Pick<Output, 'byte' | 'next' | 'ascii' | 'json' | 'string' | 'number' | 'date'>;

/** For reading an object as a writer would, to find its promises. */
export const nowhere: Sink = { byte() {}, next() {}, ascii() {}, json() {}, string() {}, number() {}, date() {} };

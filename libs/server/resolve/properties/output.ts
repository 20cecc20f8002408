import { isThenable, type MaybePromise } from '../../../wire/index.js';

const [GAP, QUOTE, COMMA, BRACKET, BACKSLASH, BRACE] = [0, 0x22, 0x2c, 0x5b, 0x5c, 0x7b];
const USUAL_CAPACITY = 2 ** 20;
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

/** A place that is written once a promise has settled. It may turn out to hold nothing. */
interface Gap {
  at: number;
  promise: Promise<unknown>;
  fill: (value: never) => void;
}

/**
 * Where the tuned writers put JSON, as UTF-8. Building strings would cost more than all the rest: each piece is
 * garbage, and must be flattened and then encoded. One buffer serves the process, since writing never waits.
 */
class Output {
  private bytes = Buffer.allocUnsafeSlow(0);
  private view = new DataView(this.bytes.buffer);
  private length = 0;
  private readonly gaps: Gap[] = [];

  get gapCount(): number {
    return this.gaps.length;
  }

  /** Gives what `write` wrote. It may be called while another such call is writing. */
  collect(write: () => void): MaybePromise<Buffer> {
    const outer = this.length;
    const outerGaps = this.gaps.length;
    try {
      // So that `separate` cannot look back into the outer text.
      this.byte(GAP);
      write();
      const written = Buffer.allocUnsafe(this.length - outer - 1);
      this.bytes.copy(written, 0, outer + 1, this.length);
      return this.gaps.length === outerGaps ? written : this.filled(written, outer + 1, this.gaps.slice(outerGaps));
    } catch (error) {
      // Nobody will await these now.
      for (const { promise } of this.gaps.slice(outerGaps)) promise.catch(() => undefined);
      throw error;
    } finally {
      this.length = outer;
      if (this.gaps.length > outerGaps) this.gaps.length = outerGaps;
      if (outer === 0 && this.bytes.length > 16 * USUAL_CAPACITY) this.resize(USUAL_CAPACITY);
    }
  }

  /** Writes with a value: now if it is at hand, else when it comes, in this same place. */
  withValue<T>(value: T | PromiseLike<T>, fill: (value: T) => void): void {
    if (!isThenable(value)) return fill(value);
    this.gaps.push({ at: this.length, promise: Promise.resolve(value), fill });
    this.byte(GAP);
  }

  /** A comma, unless an object or an array has just been opened. */
  separate(): void {
    const last = this.bytes[this.length - 1];
    if (last !== BRACE && last !== BRACKET) this.byte(COMMA);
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
  next(start: Fragment): void {
    this.separate();
    this.fixed(start);
  }

  /** Text that is known to be ASCII, and needs no escaping. */
  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, length: at } = this;
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    this.length = at + text.length;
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

  /** Part of what `collect` gave. A comma at its start is dropped where nothing turned out to stand before it. */
  again(written: Buffer, start = 0, end = written.length): void {
    let from = start;
    if (from < end && written[from] === COMMA) {
      this.separate();
      from++;
    }
    this.reserve(end - from);
    this.length += written.copy(this.bytes, this.length, from, end);
  }

  private async filled(draft: Buffer, offset: number, gaps: Gap[]): Promise<Buffer> {
    const values = await Promise.all(gaps.map(({ promise }) => promise));
    return this.collect(() => {
      let from = 0;
      gaps.forEach(({ at, fill }, index) => {
        this.again(draft, from, at - offset);
        fill(values[index] as never);
        from = at - offset + 1;
      });
      this.again(draft, from);
    });
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.resize(Math.max(USUAL_CAPACITY, (this.length + count) * 2));
  }

  private resize(capacity: number): void {
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

export const output = new Output();

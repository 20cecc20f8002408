import { BadRequestException, UnsupportedMediaTypeException } from '@nestjs/common';

/** Refuses bytes that are not of the charset, where Node would put a replacement character in their place. */
export function decode(bytes: Buffer, charset = 'utf-8'): string {
  try {
    // Streaming, since Node 20 otherwise reads Windows-1252 as Latin-1, and loses the euro sign.
    // ASCII has no other bytes, and the web's rules would read any as Windows-1252.
    const decoder = new TextDecoder(/^(us-)?ascii$/i.test(charset) ? 'utf-8' : charset, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_ENCODING_NOT_SUPPORTED')
      throw new UnsupportedMediaTypeException(`The charset "${charset}" is not supported.`);
    throw new BadRequestException(`The body is not valid ${charset}. Send UTF-8, or name its charset in Content-Type.`);
  }
}

/** The bytes that percent-encoded text stands for. */
export const bytesOf = (escaped: string): Buffer =>
  Buffer.from(
    escaped.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString('latin1')),
    'latin1',
  );

const BYTE_ORDER_MARKS = { 'utf-8': '\xef\xbb\xbf', 'utf-16le': '\xff\xfe', 'utf-16be': '\xfe\xff' };

/** A byte-order mark says more than a header; XML may name its encoding itself. */
export function textOf(bytes: Buffer, declared: string | undefined): string {
  const start = bytes.toString('latin1', 0, 100);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  return decode(bytes, marked ?? declared ?? /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1]);
}

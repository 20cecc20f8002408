// How words from a server become names, keys and comments, so that none of them can become code.

/** What a generated module uses itself. Reserved words are in lower case, so no name in PascalCase is one. */
const RESERVED = ['Api', 'ArrayBuffer', 'ArrayBufferView', 'Blob', 'Date', 'FormData'];

/** Gives each type a name of its own, in PascalCase. Whoever asks first gets the one without a number. */
export class Names {
  private readonly taken = new Set(RESERVED);

  take(wish: string): string {
    const words = wish.match(/[\p{L}\p{Nd}]+/gu) ?? [];
    const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
    // Older compilers know no letters beyond the first plane of Unicode.
    const letters = joined.replace(/[^\p{ID_Continue}]|[\u{10000}-\u{10ffff}]/gu, '');
    const base = /^\p{L}/u.test(letters) ? letters : `Schema${letters}`;
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}${count}`;
    this.taken.add(name);
    return name;
  }
}

export const keyOf = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name));

/** Text that can neither end a doc comment nor be a tag or a directive in it, such as `@ts-ignore`. */
export function commentText(text: unknown): string | undefined {
  if (typeof text !== 'string' || !text.trim()) return undefined;
  const lines = text.trim().split(/\r\n|[\n\r\u0085\u2028\u2029]/);
  return lines.map((line) => line.replaceAll('*/', '*\\/').replace(/(?<!\w)@/g, '\\@')).join('\n');
}

export function commentLines(text: unknown): string[] {
  const lines = commentText(text)?.split('\n');
  return lines ? ['/**', ...lines.map((line) => ` * ${line}`), ' */'] : [];
}

export const unionOf = (types: string[]): string => [...new Set(types)].join(' | ') || 'never';

/** By code unit and not by locale, so that every machine writes the same file. */
export const sortedEntries = <T>(record: Record<string, T>): [string, T][] =>
  Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));

export const essenceOf = (mediaType: string | null): string => (mediaType ?? '').split(';')[0].trim().toLowerCase();

export const isJsonType = (mediaType: string | null): boolean => /[/+]json$/.test(essenceOf(mediaType));

export const isFile = (value: unknown): value is Blob | BufferSource =>
  value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** `JSON.stringify` that writes a BigInt as a string, as the server does, and asks what to write for a file. */
export function stringify(value: unknown, forFile: (name: string) => string): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, name, member: unknown) {
    // A Buffer has been through its toJSON by now.
    if (isFile(this[name])) return forFile(name);
    return typeof member === 'bigint' ? String(member) : member;
  });
}

/** A value as it arrives after a trip through JSON. A file arrives as a string. */
export const asJson = (value: unknown): unknown => JSON.parse(stringify(value ?? null, (name) => `file ${name}`));

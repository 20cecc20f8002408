import { isRecord } from '../../../client/internal.js';

// The form library clones and compares its data, so a chosen file stands in it as a token.
const files = new Map<unknown, File>();

export function tokenFor(file: File): string {
  const token = `file-${files.size}-${Math.random().toString(36).slice(2)}`;
  files.set(token, file);
  return token;
}

export const fileFor = (token: unknown): File | undefined => files.get(token);

export function withFiles(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withFiles);
  if (!isRecord(value)) return fileFor(value) ?? value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, withFiles(member)]));
}

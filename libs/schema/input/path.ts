/** A path as a chain to its parent, so that walking a deep value copies nothing. */
export type Path = { key: string; parent: Path } | undefined;

export function keysOf(path: Path): string[] {
  const keys: string[] = [];
  for (let link = path; link; link = link.parent) keys.push(link.key);
  return keys.reverse();
}

export type Class<T = object> = abstract new (...args: never[]) => T;

/** The class and its ancestors, nearest first. */
export function lineageOf(dto: Class): Class[] {
  const lineage: Class[] = [];
  for (let next: unknown = dto; typeof next === 'function' && next.prototype; next = Object.getPrototypeOf(next)) {
    lineage.push(next as Class);
  }
  return lineage;
}

/** An array that looks an item up, where others search for it. */
class IndexedArray extends Array<unknown> {
  #indexes: Map<unknown, number> | undefined;

  override indexOf(item: unknown, from?: number): number {
    if (Number.isNaN(item)) return -1;
    if (from !== undefined) return super.indexOf(item, from);
    if (!this.#indexes) {
      this.#indexes = new Map();
      for (let index = this.length - 1; index >= 0; index--) this.#indexes.set(this[index], index);
    }
    return this.#indexes.get(item) ?? -1;
  }
}

const SHORT = 100;

/** What to give a rule for a value. `@ArrayUnique` searches the array once for each item, which takes seconds. */
export function subjectFor({ name, each }: { name?: string; each?: boolean }, value: unknown): unknown {
  if (name !== 'arrayUnique' || !Array.isArray(value)) return value;
  if (each) return value.map((item) => subjectFor({ name }, item));
  return value.length > SHORT ? IndexedArray.from(value) : value;
}

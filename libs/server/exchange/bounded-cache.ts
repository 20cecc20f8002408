/** A cache for keys that clients choose. When full, it forgets the oldest. */
export class BoundedCache<V> {
  private readonly entries = new Map<string, V>();

  constructor(private readonly capacity: number) {}

  get(key: string, create: () => V): V {
    const known = this.entries.get(key);
    if (known !== undefined) return known;
    const value = create();
    if (this.entries.size >= this.capacity) this.entries.delete(this.entries.keys().next().value!);
    this.entries.set(key, value);
    return value;
  }
}

/** Requests under way at once. Enough to hide latency, and few enough for a server that is in use. */
const CONCURRENCY = 4;

/** URLs still to visit. Each kind of link takes its turn, so that an endless collection cannot use up the limit. */
export class Frontier<T extends { url: string }> {
  private readonly kinds = new Map<string, { waiting: T[]; taken: number }>();
  private readonly known = new Set<string>();

  constructor(private allowance: number) {}

  /** Does nothing for a URL that it has seen. */
  add(kind: string, item: T): void {
    if (this.known.has(item.url)) return;
    this.known.add(item.url);
    const queue = this.kinds.get(kind) ?? { waiting: [], taken: 0 };
    queue.waiting.push(item);
    this.kinds.set(kind, queue);
  }

  markVisited(url: string): void {
    this.known.add(url);
  }

  /** Fetches a few at a time but inspects them in order, so that two runs give one report. Returns what is left. */
  async drain<R>(fetch: (item: T) => Promise<R>, inspect: (item: T, result: R) => Promise<void> | void): Promise<T[]> {
    for (let batch = this.take(); batch.length > 0; batch = this.take()) {
      const results = await Promise.all(batch.map(fetch));
      for (const [index, item] of batch.entries()) await inspect(item, results[index]);
    }
    return [...this.kinds.values()].flatMap(({ waiting }) => waiting);
  }

  /** Only from the least visited kinds: their pages may hold links of kinds that have had no turn at all. */
  private take(): T[] {
    const open = [...this.kinds.values()].filter(({ waiting }) => waiting.length > 0);
    const least = open.reduce((fewest, { taken }) => Math.min(fewest, taken), Infinity);
    const due = open.filter(({ taken }) => taken === least).slice(0, Math.min(CONCURRENCY, this.allowance));
    this.allowance -= due.length;
    return due.flatMap((queue) => {
      queue.taken++;
      return queue.waiting.splice(0, 1);
    });
  }
}

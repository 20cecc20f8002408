/** What start-up has found wrong, so that all of it can be reported at once. */
export class Findings {
  readonly warnings = new Set<string>();

  constructor(readonly problems = new Set<string>()) {}

  withoutWarnings(): Findings {
    return new Findings(this.problems);
  }

  problem(where: string, what: string, fix: string): void {
    this.problems.add(`${where}: ${what}\n    ${fix}`);
  }

  warn(where: string, what: string, fix: string): void {
    this.warnings.add(`${where}: ${what} ${fix}`);
  }

  add(found: { problems?: string[]; warnings?: string[] }): void {
    for (const problem of found.problems ?? []) this.problems.add(problem);
    for (const warning of found.warnings ?? []) this.warnings.add(warning);
  }

  /** Gives what `work` gave, and the problems that it found, which then do not count. */
  apart<T>(work: () => T): [T, string[]] {
    const before = this.problems.size;
    const outcome = work();
    const found = [...this.problems].slice(before);
    for (const problem of found) this.problems.delete(problem);
    return [outcome, found];
  }

  throwIfAny(): void {
    const { size } = this.problems;
    if (size === 0) return;
    throw new Error([`Halyard found ${size} ${size === 1 ? 'problem' : 'problems'}:`, ...this.problems].join('\n  '));
  }
}

export const IMPORT_CYCLE_FIX = 'This is usually an import cycle: keep each DTO in a file that imports no controller.';

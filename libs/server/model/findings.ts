import type { WarningCode } from '../api/warning-codes.js';

export interface Warning {
  code: WarningCode;
  where: string;
  /** What is wrong, and the fix. */
  text: string;
}

/** What start-up has found wrong, so that all of it can be reported at once. */
export class Findings {
  readonly warnings: Warning[] = [];

  constructor(readonly problems = new Set<string>()) {}

  withoutWarnings(): Findings {
    return new Findings(this.problems);
  }

  problem(where: string, what: string, fix: string): void {
    this.problems.add(`${where}: ${what}\n    ${fix}`);
  }

  /** Warnings that differ only in `where` are told as one, so keep the place out of `what` and `fix`. */
  warn(code: WarningCode, where: string, what: string, fix: string): void {
    this.warnings.push({ code, where, text: `${what} ${fix}` });
  }

  add(found: { problems?: string[]; warnings?: Warning[] }): void {
    for (const problem of found.problems ?? []) this.problems.add(problem);
    this.warnings.push(...(found.warnings ?? []));
  }

  /** Gives what `work` gave, and the problems that it found, which then do not count. */
  apart<T>(work: () => T): [T, string[]] {
    const before = this.problems.size;
    const outcome = work();
    const found = [...this.problems].slice(before);
    for (const problem of found) this.problems.delete(problem);
    return [outcome, found];
  }

  /** `stopping` are the messages of the warnings that count as problems. */
  throwIfAny(stopping: string[] = []): void {
    const all = [...this.problems, ...stopping];
    const size = all.length;
    if (size === 0) return;
    throw new Error([`Halyard found ${size} ${size === 1 ? 'problem' : 'problems'}:`, ...all].join('\n  '));
  }
}

export const IMPORT_CYCLE_FIX = 'This is usually an import cycle: keep each DTO in a file that imports no controller.';

import { groupBy } from '../../wire/index.js';
import type { WarningLevel, WarningLevels } from '../api/warning-codes.js';
import type { Warning } from './findings.js';

/** The messages of the warnings that are set to `level`. Those that differ only in their place make one message. */
export function messagesAt(level: WarningLevel, levels: WarningLevels, warnings: Warning[]): string[] {
  const chosen = warnings.filter(({ code }) => (levels[code] ?? levels['*'] ?? 'warn') === level);
  return [...groupBy(chosen, ({ code, text }) => `${text} [${code}]`)].map(
    ([message, alike]) => `${[...new Set(alike.map(({ where }) => where))].join(', ')}: ${message}`,
  );
}

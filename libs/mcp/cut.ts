import { isRecord } from '../wire/index.js';

/** About 8,000 tokens. */
const LONGEST_RESULT = 24_000;
const DEEPEST = 40;
const SHORTEST_TEXT = 200;

const ADVICE = {
  list: 'This list was too large, so only its first rows are here, and "next" would skip the others. Read it again with a smaller page or a filter in query: describe its "search" rel, or the link that led here, for the parameters.',
  other:
    'This was too large, so it is cut where you see "…". Never send a cut value back. Read it without embed, or follow its links.',
};

/** `size` bounds the items of each list, and in proportion the members of each object and the length of each text. */
function shortened(value: unknown, size: number, depth = 0): unknown {
  if (typeof value === 'string') {
    const longest = Math.max(SHORTEST_TEXT, size * 10);
    return value.length > longest ? `${value.slice(0, longest).toWellFormed()}…` : value;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (depth > Math.min(DEEPEST, size + 3)) return '…';
  const entries = Object.entries(value);
  // A row of a table is as wide as an object, and has to keep its cells.
  const isOfScalars = entries.every(([, inner]) => typeof inner !== 'object' || inner === null);
  const kept = entries.slice(0, Array.isArray(value) && !isOfScalars ? size : Math.max(size * 2, 40));
  const more = entries.length > kept.length ? [['…', `… ${entries.length - kept.length} more`]] : [];
  const members = [
    ...kept.map(([name, inner]) => [name.slice(0, SHORTEST_TEXT), shortened(inner, size, depth + 1)]),
    ...more,
  ];
  return Array.isArray(value) ? members.map(([, inner]) => inner) : Object.fromEntries(members);
}

/** JSON that fits a model's context. */
export function asText(result: Record<string, unknown>): string {
  const whole = JSON.stringify(result);
  if (whole.length <= LONGEST_RESULT) return whole;
  const cut = isRecord(result.items) ? ADVICE.list : ADVICE.other;
  for (let size = 2000; size >= 1; size = Math.floor(size * 0.7)) {
    const text = JSON.stringify({ cut, ...(shortened(result, size) as object) });
    if (text.length <= LONGEST_RESULT) return text;
  }
  return JSON.stringify({ cut, url: shortened(result.url, 1) });
}

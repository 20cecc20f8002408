import type { Page, QueryParameters } from '../api/page.js';
import { PAGING_RELS } from '../model/routes/results.js';

interface Paging {
  members: { page?: number; size?: number; total?: number };
  /** By rel, the query parameters to replace. */
  steps: [string, QueryParameters][];
}

/** Drivers give a count as text or a BigInt, and an unconverted query gives text. */
function countOf(value: unknown, least: number): number | undefined {
  const count = value === undefined || value === null ? NaN : Number(value);
  return Number.isSafeInteger(count) && count >= least ? count : undefined;
}

function numberedSteps(page: number, size: number, total: number | undefined, shown: number): Partial<Page<unknown>> {
  const last = total === undefined ? undefined : Math.max(1, Math.ceil(total / size));
  const hasNext = last === undefined ? shown >= size : page < last;
  return {
    first: { page: 1 },
    prev: page > 1 ? { page: Math.min(page - 1, last ?? page) } : undefined,
    next: hasNext ? { page: page + 1 } : undefined,
    last: last === undefined ? undefined : { page: last },
  };
}

export function pagingOf(given: Page<unknown>): Paging {
  const [page, size, total] = [countOf(given.page, 1), countOf(given.size, 1), countOf(given.total, 0)];
  const namesItsOwn = PAGING_RELS.some((rel) => given[rel] !== undefined);
  const steps = page && size && !namesItsOwn ? numberedSteps(page, size, total, given.items.length) : given;
  return {
    members: Object.fromEntries(Object.entries({ page, size, total }).filter(([, count]) => count !== undefined)),
    steps: PAGING_RELS.flatMap((rel): Paging['steps'] => (steps[rel] ? [[rel, steps[rel]]] : [])),
  };
}

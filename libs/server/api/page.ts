export type QueryValue = string | number | bigint | boolean | Date;

/** Query parameters by name. An array repeats the parameter; `undefined` or `null` leaves it out. */
export type QueryParameters = Record<string, QueryValue | readonly QueryValue[] | null | undefined>;

/** Paging by the query parameters `page` and `size`. */
interface NumberedPaging {
  /** From 1. */
  page: number;
  size: number;
  /** Without it there is no `last` link, and a full page has a `next`. */
  total?: number;
  meta?: object;
}

/** Paging by cursor, offset or other names: each link holds the query parameters to replace. */
interface LinkedPaging {
  first?: QueryParameters | null;
  prev?: QueryParameters | null;
  next?: QueryParameters | null;
  last?: QueryParameters | null;
  total?: number;
  meta?: object;
}

/** One page of a collection. */
export class Page<T> {
  /** Marks a page in a way that survives a cache which stores JSON. */
  readonly $page = true;
  declare readonly page?: number;
  declare readonly size?: number;
  declare readonly total?: number;
  declare readonly meta?: object;
  declare readonly first?: QueryParameters | null;
  declare readonly prev?: QueryParameters | null;
  declare readonly next?: QueryParameters | null;
  declare readonly last?: QueryParameters | null;

  constructor(
    readonly items: readonly T[],
    paging: NumberedPaging | LinkedPaging = {},
  ) {
    // Named one by one, because `paging` is often a whole query object.
    const given: Partial<NumberedPaging> & LinkedPaging = paging;
    for (const name of ['page', 'size', 'total', 'meta', 'first', 'prev', 'next', 'last'] as const) {
      if (given[name] !== undefined) Object.assign(this, { [name]: given[name] });
    }
  }
}

export const isPage = (value: unknown): value is Page<unknown> =>
  (value as Partial<Page<unknown>> | null | undefined)?.$page === true && Array.isArray((value as Page<unknown>).items);

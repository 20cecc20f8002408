import { Page, type PageQuery } from 'nestjs-halyard';
import { Raw, type FindManyOptions, type FindOperator, type FindOptionsOrder, type Repository } from 'typeorm';
import type { Revised } from './revised.js';

/** `sort` is a column's name, with a `-` before it for descending order. The query's DTO lists those allowed. */
export async function findPage<T extends Revised>(
  repository: Repository<T>,
  { page, size, sort }: PageQuery & { sort: string },
  options: FindManyOptions<T>,
  meta?: object,
): Promise<Page<T>> {
  const direction = sort.startsWith('-') ? 'DESC' : 'ASC';
  // The id breaks ties, or a row could show on two pages.
  const order = { [sort.replace(/^-/, '')]: direction, id: direction } as FindOptionsOrder<T>;
  const [items, total] = await repository.findAndCount({ ...options, order, skip: (page - 1) * size, take: size });
  return new Page(items, { page, size, total, meta });
}

/** Matches text anywhere in a column, in any letter case. It is trimmed, and `%` and `_` stand for themselves. */
export function containing(text: string): FindOperator<string> {
  const pattern = `%${text.trim().replace(/[!%_]/g, '!$&')}%`;
  return Raw((column) => `LOWER(${column}) LIKE LOWER(:pattern) ESCAPE '!'`, { pattern }) as FindOperator<string>;
}

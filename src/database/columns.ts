import type { ColumnOptions } from 'typeorm';

/** The two databases share no type for an instant. ISO 8601 text sorts rightly and knows no time zone. */
export const INSTANT: ColumnOptions = {
  type: 'text',
  transformer: { to: (date?: Date) => date?.toISOString(), from: (text: string) => new Date(text) },
};

/** A total can pass 32 bits. The driver hands a `bigint` over as text. */
export const LARGE_CENTS: ColumnOptions = {
  type: 'bigint',
  transformer: { to: (cents: number) => cents, from: Number },
};

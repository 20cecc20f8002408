// Schemas that would keep a validator busy for hours or years, each with a value that sets it off.

/** Forty levels, each of which applies the next one twice. */
export const doubling = (keyword: string, last: object = { type: 'string' }) => ({
  $ref: '#/$defs/0',
  $defs: {
    ...Array.from({ length: 40 }, (_, level) => ({ [keyword]: [0, 1].map(() => ({ $ref: `#/$defs/${level + 1}` })) })),
    40: last,
  },
});

/** The schema of an object whose `name` is described by `schema`. */
export const named = ({ $defs, ...schema }: Record<string, unknown>) => ({
  type: 'object',
  required: ['name'],
  properties: { name: schema },
  $defs,
});

export const EXPONENTIAL = '^(a+)+$';
export const NEAR_MISS = `${'a'.repeat(60)}!`;

/** JSON text, since `JSON.stringify` cannot go so deep. */
export const nested = (opening: string, depth: number, closing: string): string =>
  `${opening.repeat(depth)}{}${closing.repeat(depth)}`;

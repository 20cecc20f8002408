const words = (text: string): string[] => text.split(' ');

/** Keywords that refuse no value. */
export const ANNOTATIONS = new Set([
  ...words('$schema $comment $defs definitions'),
  ...words('title description default examples deprecated readOnly writeOnly'),
]);

/** Keywords that `branchesOf` takes apart. */
export const COMPOSITION = new Set(words('$ref allOf anyOf oneOf not'));

/** Keywords whose values are compared by meaning. Any other must stay exactly as it was. */
export const UNDERSTOOD = new Set([
  ...words('type enum const format pattern minLength maxLength'),
  ...words('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf'),
  ...words('items prefixItems minItems maxItems uniqueItems'),
  ...words('properties required additionalProperties minProperties maxProperties'),
]);

const INTERDEPENDENT = [words('if then else'), words('contains minContains maxContains')];

/** The keywords that decide what this one means, itself included. */
export function companionsOf(keyword: string, schema: object): string[] {
  if (keyword.startsWith('unevaluated')) return Object.keys(schema);
  return INTERDEPENDENT.find((group) => group.includes(keyword)) ?? [keyword];
}

import { isOpen } from '../../../schema/index.js';
import { notesIn, type JsonSchema } from '../../../wire/index.js';

export interface Choice {
  value: unknown;
  prompt?: string;
}

const OF_TYPE: Record<string, Choice[] | undefined> = {
  null: [],
  boolean: [{ value: true }, { value: false }],
};

/** Undefined unless each of them is a list. */
const joined = (lists: (Choice[] | undefined)[] | undefined): Choice[] | undefined =>
  lists?.length && lists.every((list) => list !== undefined) ? lists.flat() : undefined;

function ofBranch(branch: JsonSchema): Choice[] | undefined {
  const choices = choicesIn(branch);
  return choices?.length === 1 && branch.title ? [{ ...choices[0], prompt: branch.title }] : choices;
}

/** The values that a schema allows, where it lists them, with the titles or names that it gives them. */
export function choicesIn(schema: JsonSchema): Choice[] | undefined {
  if (typeof schema !== 'object') return undefined;
  const lists = [
    joined(schema.oneOf?.map(ofBranch)),
    // Beside the rules of a property with a `@Transform` stands a branch that takes anything.
    joined(schema.anyOf?.filter((branch) => !isOpen(branch)).map(ofBranch)),
    ...(schema.allOf ?? []).map(choicesIn),
    ('const' in schema ? [schema.const] : schema.enum)?.map((value): Choice => ({ value })),
    joined(schema.type && [schema.type].flat().map((type) => OF_TYPE[type])),
  ]
    .filter((list) => list !== undefined)
    .map((list) => new Map(list.map(({ value, prompt }) => [value, prompt])));
  if (lists.length === 0) return undefined;

  const prompts = [...lists, new Map<unknown, string>(notesIn(schema.description ?? '').names)];
  return [...lists[0].keys()]
    .filter((value) => value !== null && lists.every((list) => list.has(value)))
    .map((value) => ({ value, prompt: prompts.map((each) => each.get(value)).find(Boolean) }));
}

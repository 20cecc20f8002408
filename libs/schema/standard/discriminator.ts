import { memoized } from '../../wire/index.js';
import type { Branch } from './branch.js';
import type { SchemaPlace } from './place.js';

/** The values that a member can have, if they are listed. */
function tagsOf(branch: Branch, property: string): unknown[] | undefined {
  const branches = branch.required.includes(property) ? branch.members().get(property)?.branches() : undefined;
  const lists = branches?.map(({ parts, type }) => {
    const part = parts.find((one) => one.enum ?? 'const' in one);
    return type === 'null' ? [null] : part && (part.enum ?? [part.const]);
  });
  return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
}

/** A property whose value alone tells a place's objects apart. */
export const discriminatorOf = memoized(
  (place: SchemaPlace): { property: string; byTag: Map<unknown, Branch> } | false => {
    const objects = place.branches().filter(({ kind }) => kind !== 'scalar' && kind !== 'array');
    for (const property of objects.length > 1 ? objects[0].members().keys() : []) {
      const tagged = objects.map((branch) => tagsOf(branch, property)?.map((tag) => [tag, branch] as const));
      if (!tagged.every((entries) => entries !== undefined)) continue;
      const byTag = new Map(tagged.flat());
      if (byTag.size === tagged.flat().length) return { property, byTag };
    }
    return false;
  },
);

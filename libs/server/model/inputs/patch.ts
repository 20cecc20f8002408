import { PatchPlace, ResourceMembers, withoutDroppedDefaults, type Class } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import { resultTypeOf } from '../routes/result-types.js';
import type { Input } from './types.js';

const camelCase = (segment: string): string => segment.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** What a PATCH changes: its resource, whatever it returns, or the member that its path names, as in `:id/address`. */
function changedBy(draft: Draft, route: Route): ResourceMembers {
  const classes = [route.resource.dto, resultTypeOf(draft, route)].flat().filter((type) => typeof type === 'function');
  const whole = ResourceMembers.of([...new Set<Class>(classes)]);
  const segments = route.nest.ownPath.split('/').flatMap((segment) => [segment, camelCase(segment)]);
  return whole.andInside(segments);
}

/** The top of a PATCH's body. */
export const patchRootOf = (draft: Draft, route: Route): PatchPlace =>
  new PatchPlace({ classes: [], options: undefined, resource: changedBy(draft, route), isBulk: route.role !== 'item' });

/** Where in the body an argument's value is. */
export function placeOf({ key, dto, standardSchema, validations }: Input, root: PatchPlace): PatchPlace {
  const own = { classes: dto && !standardSchema ? [dto] : [], options: validations[0] };
  return key === undefined ? root.with({ ...own, isBulk: true }) : root.inside(root.member(key)).with(own);
}

/** The schema shows no default that the handler does not get. */
export const patchSchemaOf = (declared: JsonSchema, inputs: Input[], root: PatchPlace): JsonSchema =>
  inputs.reduce(
    (schema, input) => withoutDroppedDefaults(schema, placeOf(input, root), input.key),
    withoutDroppedDefaults(declared, root),
  );

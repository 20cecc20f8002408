// What a branch says about the members of its objects, and the items of its arrays.
import type { JsonSchema } from '../../../wire/index.js';
import { keysOf, own } from '../json.js';
import { valuesOf, type Branch } from './branches.js';
import type { Schema } from './schema-document.js';

export const declaredNames = (branch: Branch): string[] => keysOf(...valuesOf(branch, 'properties'));
export const requiredNames = (branch: Branch): string[] => valuesOf(branch, 'required').flat();
export const isClosed = (branch: Branch): boolean => valuesOf(branch, 'additionalProperties').includes(false);

/** An object with named members, as opposed to a map or a free-form one. */
export const hasNamedMembers = (branch: Branch): boolean =>
  valuesOf(branch, 'properties').length > 0 || isClosed(branch);

export const patternsOf = (part: JsonSchema): Record<string, Schema> =>
  (part.patternProperties ?? {}) as Record<string, Schema>;

/** The schemas that a member of this name must pass. */
export function memberSchemas({ parts }: Branch, name: string): Schema[] {
  return parts.flatMap((part) => {
    const matching = Object.entries(patternsOf(part)).filter(([pattern]) => new RegExp(pattern, 'u').test(name));
    const named = present([own(part.properties, name), ...matching.map(([, schema]) => schema)]);
    return named.length > 0 ? named : present([part.additionalProperties]);
  });
}

export const itemSchemas = ({ parts }: Branch, index: number): Schema[] =>
  present(parts.map((part) => prefixOf(part)[index] ?? part.items));

export const prefixOf = (part: JsonSchema): Schema[] => (part.prefixItems ?? []) as Schema[];

export const present = (schemas: (Schema | undefined)[]): Schema[] => schemas.filter((schema) => schema !== undefined);

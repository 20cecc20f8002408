import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '../../../wire/index.js';
import type { Part } from '../inputs/types.js';
import type { NamedSchema, Route } from '../model.js';
import { handlerNameOf } from './names.js';

/** One way in which a class is taken in. */
export interface Use {
  part: Part;
  groups: string;
  /** What `embed` may name in it. */
  embeds: string;
  /** All that its schema depends on. */
  way: unknown[];
  /** The first that takes it in so. */
  route: Route;
  /** The name that its class gives it. */
  className(): string;
  schema(): JsonSchema;
  /** For a PATCH: what its schema would be on a POST. */
  withDefaults: (() => JsonSchema) | undefined;
  named: NamedSchema;
}

const rivalsOf = (use: Use, namesakes: Use[]): Use[] =>
  namesakes.filter((other) => other.className() === use.className());

/** A POST or PUT keeps the class's name. A PATCH needs another if it differs from that, and by its defaults alone. */
export function needsOwnName(use: Use, namesakes: Use[]): boolean {
  if (!use.withDefaults) return false;
  const rivals = rivalsOf(use, namesakes);
  const keeper = rivals.find(({ withDefaults }) => !withDefaults) ?? rivals[0];
  return (
    keeper !== use &&
    !isDeepStrictEqual(use.schema(), keeper.schema()) &&
    isDeepStrictEqual(use.withDefaults(), (keeper.withDefaults ?? keeper.schema)())
  );
}

/** Where the PATCHes of one class differ among themselves too, each is named after its handler. */
export function nameAmong(use: Use, namesakes: Use[]): string {
  if (!needsOwnName(use, namesakes)) return use.className();
  const patches = rivalsOf(use, namesakes).filter((other) => needsOwnName(other, namesakes));
  const areAlike = patches.every((other) => isDeepStrictEqual(other.schema(), use.schema()));
  return `${use.className()}-${areAlike ? 'patch' : handlerNameOf(use.route.nest)}`;
}

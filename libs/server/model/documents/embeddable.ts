import { factsOf, shapeOf, type Shape } from '../../../schema/index.js';
import { getOrAdd, memoized, type JsonSchema } from '../../../wire/index.js';
import { isDto } from '../../nest/read/responses.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import { resultTypeOf } from '../routes/result-types.js';
import { serverOf } from '../routes/servers.js';

/** The query parameter that names what to embed. */
export const EMBED = 'embed';
export const MOST_EMBED_LEVELS = 3;

function pathsFrom(draft: Draft, shape: Shape, version: string | undefined, levels: number): string[] {
  if (levels === 0) return [];
  const { dto, options } = shape;
  return shape.fields.flatMap(({ property, name, member }) => {
    const [related, embedded] = [factsOf(dto, 'related').get(property), factsOf(dto, 'embedded').get(property)];
    const target = [(embedded ?? (related?.embeddable ? related : undefined))?.target()].flat()[0];
    const self = isDto(target) ? serverOf(draft, target, version, member)?.self : undefined;
    if (!self) return [];
    const rel = embedded ? (embedded.rel ?? name) : related!.rel;
    const inner = shapeOf(target!, embedded ? { ...options, type: undefined } : self.serialization);
    const below = pathsFrom(draft, inner, self.resource.version ?? version, levels - 1).map((path) => `${rel}.${path}`);
    // An `@Embedded` rel cannot be asked for, but a path may lead through it.
    return embedded ? below : [rel, ...below];
  });
}

const knownPathsOf = memoized((_draft: Draft) => memoized((_shape: Shape) => new Map<string | undefined, string[]>()));

/** What `embed` may name on a route. */
export function embeddablePathsOf(draft: Draft, route: Route): string[] {
  const [dto] = route.method === 'GET' ? [resultTypeOf(draft, route)].flat() : [];
  if (!isDto(dto)) return [];
  const shape = shapeOf(dto, route.serialization);
  const { version } = route.resource;
  return getOrAdd(knownPathsOf(draft)(shape), version, () => pathsFrom(draft, shape, version, MOST_EMBED_LEVELS));
}

export function embedSchema(paths: string[]): JsonSchema {
  const name = `(?:${paths.map((path) => path.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')).join('|')})`;
  return {
    type: 'string',
    description: `Related resources to embed, joined by commas: ${paths.join(', ')}.`,
    pattern: `^(?:${name}(?:,${name})*)?$`,
    examples: [paths[0]],
  };
}

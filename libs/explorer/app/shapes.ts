import { useEffect, useState } from 'react';
import type { JsonSchema, Resource } from '../../client/index.js';
import { memberOf } from '../../client/internal.js';
import { ofToken, useAuthorization } from './authorization.js';
import { client } from './exchange.js';
import { Shape } from './shape.js';

const PATIENCE_MS = 600;

export const ANY_SHAPE = new Shape();

const known = ofToken(() => new Map<string, Shape>());
const keyOf = (source: string | JsonSchema): string => JSON.stringify(source);

async function loadShape(source: string | JsonSchema, base?: string): Promise<Shape> {
  const shapes = known();
  const shape = shapes.get(keyOf(source)) ?? new Shape(await client.schema(source, { base }));
  shapes.set(keyOf(source), shape);
  return shape;
}

/** The shape of a schema: `undefined` while it loads, and `ANY_SHAPE` when there is none or it cannot be had. */
export function useShape(source: string | JsonSchema | undefined, base?: string): Shape | undefined {
  const [failed, setFailed] = useState<unknown>();
  const [, setLoaded] = useState<Shape>();
  // A schema that was refused may be had after signing in.
  const authorization = useAuthorization();
  useEffect(() => {
    if (source) loadShape(source, base).then(setLoaded, () => setFailed(source));
  }, [source, base, authorization]);
  return source ? (known().get(keyOf(source)) ?? (failed === source ? ANY_SHAPE : undefined)) : ANY_SHAPE;
}

export const embeddedRels = ({ document }: Resource<unknown>): string[] =>
  Object.keys(memberOf(document, '_embedded') ?? {});

/** Gives a page's schemas a moment to arrive, so that its labels do not change before the reader's eyes. */
export async function preloadShapes(resource: Resource<unknown>): Promise<void> {
  const documents = [resource, ...embeddedRels(resource).flatMap((rel) => resource.embedded(rel).slice(0, 1))];
  const sources = [...documents.map((each) => each.schemaUrl), resource.links('search')[0]?.query];
  await Promise.race([
    Promise.allSettled(sources.flatMap((source) => (source ? loadShape(source, resource.base) : []))),
    new Promise((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);
}

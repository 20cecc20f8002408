import type { Snapshot } from '../../wire/index.js';

/**
 * The generation of the schema generator. Raise it by one in a release that changes the schema or the JSON-LD context
 * which any existing declaration gives: an application that froze its version then starts with a warning, and would
 * otherwise stop. Once a release is enough. It does not excuse a change of rels, which stops start-up in any generation.
 *
 * test/server/generation.spec.ts fails when this is forgotten.
 */
export const GENERATION: number = 2;

/** What was written before generations were recorded is of the first. */
export const generationOf = ({ generation = 1 }: Pick<Snapshot, 'generation'>): number => generation;

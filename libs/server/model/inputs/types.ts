import type { PipeTransform } from '@nestjs/common';
import type { Class, StandardSchema, ValidationOptions } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { Argument } from '../../nest/read/arguments.js';

export type Part = 'body' | 'query';

export type DeclaredType = 'number' | 'boolean' | 'date';

/** What one `@Body` or `@Query` argument accepts, after the pipes that really run on it. */
export interface Input {
  /** Undefined for a body that only `@Action` declares. */
  argument: Argument | undefined;
  key: string | undefined;
  /** The pipes that Halyard knows. */
  pipes: PipeTransform[];
  /** There are others too. */
  hasUnknownPipe: boolean;
  schema: JsonSchema;
  required: boolean;
  /** Its class, or that of its items. */
  dto?: Class;
  list?: boolean;
  /** The options of each pipe that validates `dto`, or Halyard's own. */
  validations: ValidationOptions[];
  /** What parses it, or each of its items. `dto` then gives only the name and the decorators. */
  standardSchema?: StandardSchema;
  /** A pipe parses it as it finds it, so Halyard converts dates, BigInts and text before the pipes. */
  needsConversion?: boolean;
  /** The type of a single query parameter that no pipe converts, so that Halyard does. */
  declaredType?: DeclaredType;
  /** No pipe validates it, so Halyard does. */
  fallback?: boolean;
  /** Nothing that Halyard knows of checks it. */
  open?: boolean;
}

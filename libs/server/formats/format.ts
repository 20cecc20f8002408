import type { Problem } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { NamedSchema, Route } from '../model/model.js';
import type { View } from './view.js';

export interface Written {
  document: object;
  mediaType: string;
  /** The schema that the document passes. */
  schema: NamedSchema;
}

/** Another way to spell a view. A new one is a file, a row in `formats.ts` and a pass through the shared suite. */
export interface Format {
  write(view: View, exchange: Exchange): Written;
  /** Throws where the format's own rules forbid the request. */
  checkRequest?(exchange: Exchange, route?: Route): void;
  /** Only for a format with error documents of its own. */
  writeProblem?(problem: Problem, exchange: Exchange): object;
}

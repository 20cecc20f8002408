import type { Problem } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { ContentType, Intake } from '../exchange/intake.js';
import type { Site } from '../exchange/site.js';
import type { DescribedFormat } from '../model/build-api.js';
import type { NamedSchema, Route } from '../model/model.js';
import type { Resolved } from '../resolve/resolved.js';

/** A document, ready to send. */
export interface Representation {
  body: Buffer;
  mediaType: string;
  /** The schema that it passes. */
  schema: NamedSchema;
}

/** A way to spell documents. A new one is a folder, a row in `registry.ts` and a pass through the shared suite. */
export interface Format extends DescribedFormat {
  /** Decides nothing and awaits nothing. */
  write(resolved: Resolved, exchange: Exchange): Representation;
  /** Its own name for the query parameter `embed`. */
  embedAlias?: string;
  /** Throws where the format's own rules forbid the request. */
  checkRequest?(exchange: Exchange): void;
  /** Throws where they forbid its `Content-Type`. Called whatever the client accepts, also on a route that takes no body. */
  checkContentType?(contentType: ContentType): void;
  /** Turns a parsed body of this media type into the flat one that guards, pipes and the handler expect. */
  readBody?: (exchange: Exchange, route: Route, intake: Intake) => void;
  /** Only for a format with error documents of its own. */
  writeProblem?(problem: Problem, exchange: Exchange): object;
  /** What it adds to the `Link` header of any format's document. */
  linkFrom?(representation: Representation, exchange: Exchange): string | undefined;
  /** One of its contexts, as a client gets it. */
  contextAt?(site: Site, stored: object): object;
}

import type { JsonSchema } from './json-schema.js';

/** Of the document that an API serves; a frozen folder has its own. Readers refuse a higher one, but not a new member. */
export const SNAPSHOT_FORMAT = 1;

/** The rel by which an API's root links to its snapshot (RFC 8631). */
export const SNAPSHOT_REL = 'service-meta';

/** A link that a document can carry, for some caller in some state. Schemas go by name. */
export interface RelSnapshot {
  method: string;
  body?: string;
  query?: string;
  /** The schema of the response. */
  target?: string;
  /** The media types in which the body is read. */
  content_types?: string[];
  /** The link is an array. */
  many?: boolean;
}

/** How many conditions and transforms on the properties of one name could be read from the text of a build. */
export interface Readability {
  read: number;
  unread: number;
  /** One of them has a say in whether its property is required. */
  presence: boolean;
}

/** Everything that one version of an API promises. It holds no origin, so it is the same on every host. */
export interface Snapshot {
  format: number;
  /** Of the schema generator that wrote it. Absent means 1. */
  generation?: number;
  version: string;
  schemas: Record<string, { direction: 'input' | 'output'; schema: JsonSchema }>;
  /** By the kind of document that carries them, then by rel. */
  rels: Record<string, Record<string, RelSnapshot>>;
  /** JSON-LD contexts, by name. */
  contexts: Record<string, Record<string, unknown>>;
  /** By direction, then by a property's name. It promises nothing, and tells another build from other code. */
  readability?: Record<'input' | 'output', Record<string, Readability>>;
}

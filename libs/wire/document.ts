import type { JsonSchema } from './json-schema.js';

/** A hint for drawing one property of a form. */
export interface UiHint {
  widget: string;
  /** For a choice among resources, `href` is their collection and `value` the property of an item to send. */
  options?: { href?: string; value?: string; [option: string]: unknown };
}

export interface Link {
  href: string;
  /** Absent for GET. */
  method?: string;
  /** The request's schema: a lone absolute `$ref`, or whole. A property with `format: "binary"` is a file. */
  body?: JsonSchema;
  /** The schema of the query parameters in a templated `href`. */
  query?: JsonSchema;
  title?: string;
  /** What the action does. */
  description?: string;
  /** The request should carry an `Idempotency-Key` header. */
  idempotency_key?: boolean;
  templated?: boolean;
  /** The URL of the target's schema. */
  describedby?: string;
  /** The request's media type, when it is not JSON. */
  content_type?: string;
  /** Suggested values for the body. */
  payload?: Record<string, unknown>;
  /** By property. A nested one is named by its path, without array indexes: `lines.productId`. */
  ui?: Record<string, UiHint>;
  /** The URL of a notice that this link is going away. */
  deprecation?: string;
  /** On a resource's self: the tag to send in `If-Match`. */
  etag?: string;
}

/** Why an action is not on offer now. */
export interface Withheld {
  reason: string;
  title?: string;
}

type Links = Record<string, Link | Link[]>;

export interface HalDocument {
  $schema?: string;
  _links?: Links;
  _withheld?: Record<string, Withheld>;
  _embedded?: Record<string, HalDocument | HalDocument[]>;
  [property: string]: unknown;
}

/** The members of a document that are not the resource's data. */
export const ENVELOPE_MEMBERS: readonly string[] = ['$schema', '_links', '_embedded', '_templates', '_withheld'];

/** In the answer to OPTIONS: the methods of which the server cannot say there whether this caller may use them. */
export const UNDECIDED = 'x-undecided';

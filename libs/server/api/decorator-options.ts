import type { Class } from '../../schema/index.js';
import type { JsonSchema, Link, MaybePromise } from '../../wire/index.js';
import type { Href } from './href.js';
import type { PlainJson, Unwrap } from './module-options.js';
import type { Policy, Situation, Untyped } from './policy.js';

/** By rel: an href, a link or several. `undefined` leaves the rel out. */
type ExtraLinks = Record<string, string | Link | Link[] | null | undefined>;

export interface HalOptions<T = Untyped> {
  /** The property that fills the last parameter of self's path. */
  key?: keyof T & string;
  /** Where several controllers serve the resource, `@Related` and `@Embedded` lead to this one. */
  canonical?: boolean;
  /** Further links on each resource; with no resource, on the root. */
  links?: (context: { resource: T; user: Untyped; href: Href }) => MaybePromise<ExtraLinks | undefined>;
  /** The URLs of outside schemas that also describe the resource, named in `Link` after its own. */
  describedby?: string[];
  unwrap?: Unwrap;
  plainJson?: PlainJson;
  /**
   * `true`: every route first loads the resource whose self its path lies below, with that self's guards and `allow`.
   * `false`: the controller guards itself.
   */
  parent?: boolean;
}

export interface SelfOptions<T = Untyped, User = Untyped, Request = Untyped> extends Pick<
  Policy<T, User, Request>,
  'allow'
> {
  /** Maps a path parameter to a property. */
  params?: Record<string, string>;
  /** An injectable class with `allow`, in place of the function. */
  policy?: Class<Pick<Policy<T, User, Request>, 'allow'>>;
}

export interface CollectionOptions {
  /** The rel of the link to it. By default the last fixed segment of its path. */
  rel?: string;
  /** The class of a page's extra members. */
  meta?: Class;
}

export interface FileOptions {
  /** Default true. */
  required?: boolean;
  /** Above 1, the property is an array of files. */
  maxCount?: number;
  /** Media types, as the client declares them: `['image/png']`, `['image/*']`. */
  accept?: string[];
  maxBytes?: number;
}

/** What `@UploadedFile()` gives where Halyard reads the upload: the shape that Nest's own interceptors give. */
export interface ReceivedFile {
  fieldname: string;
  originalname: string;
  encoding: string;
  mimetype: string;
  size: number;
  buffer: Buffer;
}

export interface Deprecation {
  since: string | Date;
  /** When it stops working. */
  sunset?: string | Date;
  /** A page that says what to use in its place. */
  href: string;
}

export interface ActionOptions<T = Untyped, User = Untyped, Request = Untyped> extends Policy<T, User, Request> {
  /** By default the handler's name in snake_case. */
  rel?: string;
  title?: string;
  /** What it does, for the link, forms and OpenAPI. */
  description?: string;
  /** The handler honours `Idempotency-Key`, and the link asks clients for one. */
  idempotencyKey?: boolean;
  /** `false`: the policy needs no resource, so none is loaded for it. */
  load?: boolean;
  /** Maps a path parameter to a property. */
  params?: Record<string, string>;
  /** The body, where reflection cannot tell. */
  body?: Class | [Class] | JsonSchema;
  /** The whole body schema in the link, in place of `$ref`. */
  inline?: boolean;
  /** Further media types in which the body is read. The link names the first. */
  contentType?: string | string[];
  /** The file fields of a multipart body. */
  files?: string[] | Record<string, FileOptions>;
  deprecated?: Deprecation;
  /** An injectable class, in place of `allow`, `when`, `narrow` and `payload`. */
  policy?: Class<Policy<T, User, Request>>;
}

export interface RelatedOptions {
  /** Maps the earlier parameters of the target's path to properties of this class. */
  params?: Record<string, string>;
  /** The target lies under the same parent as the requested URL, so its parameters may come from there. */
  sameParent?: boolean;
  /** A client may ask for the target to be embedded: `?embed=rel`. */
  embeddable?: boolean;
}

export interface EmbeddedOptions extends Pick<RelatedOptions, 'sameParent'> {
  /** By default the property's name on the wire. */
  rel?: string;
}

export interface RevisionOptions {
  /** Each item has its tag in `_links.self.etag`, so that a write from a list's copy is conditional too. */
  inLinks?: boolean;
}

export interface UnlinkedOptions<T = Untyped, User = Untyped, Request = Untyped> {
  /** Hides the link only while this holds. */
  when?: (situation: Situation<T, User, Request>) => MaybePromise<boolean>;
}

export type ResultType = Class | [Class] | 'raw' | 'nothing';

/** `unwrap` and `links` are as in `@Hal`, for one handler. */
export interface ReturnsOptions<T = Untyped> extends Pick<HalOptions<T>, 'unwrap' | 'links'> {
  /** On `@Sse`: the `data` of each event is rendered for the subscriber. */
  events?: boolean;
}

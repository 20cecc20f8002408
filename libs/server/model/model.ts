import type { NestInterceptor } from '@nestjs/common';
import type { Class, Field, PatchPlace, SerializationOptions, Shape } from '../../schema/index.js';
import type { JsonSchema, MaybePromise, Snapshot, UiHint } from '../../wire/index.js';
import type { HandlerDeclarations } from '../api/declarations.js';
import type { FileOptions, HalOptions } from '../api/decorator-options.js';
import type { Unwrap } from '../api/module-options.js';
import type { Policy } from '../api/policy.js';
import type { Callable } from '../nest/invoke/callable.js';
import type { Application } from '../nest/read/application.js';
import type { Argument } from '../nest/read/arguments.js';
import type { HttpRequest } from '../nest/read/http.js';
import type { NestRoute } from '../nest/read/routes.js';
import type { Parameter } from './inputs/parameters.js';
import type { Input } from './inputs/types.js';
import type { Path } from './routes/path.js';
import type { RouteTable } from './routes/route-table.js';
import type { Settings } from './settings.js';

/** The whole API, checked at start-up. Links, schemas, OPTIONS, OpenAPI and every format are views of it. */
export interface Api {
  settings: Settings;
  application: Application;
  /** HAL, and then those that the application has turned on. */
  formats: FormatFacts[];
  resources: Resource[];
  routes: Route[];
  /** One for each URI version. */
  roots: Root[];
  schemas: Map<string, NamedSchema>;
  problemSchema: NamedSchema;
  /** By version. */
  frozen: Map<string, Snapshot>;
  /** The paths below which Halyard's own endpoints lie, global prefix included. */
  paths: Record<'schemas' | 'contexts' | 'problems' | 'explorer', string>;
  table: RouteTable<TableEntry>;
}

export interface NamedSchema {
  /** Final only once the model is built, since it depends on what else the class is used for. */
  name: string;
  direction: 'input' | 'output';
  readonly schema: JsonSchema;
  /** By media type, for the formats in which the same document has another shape. */
  inFormat: Record<string, NamedSchema | undefined>;
}

/** What the model knows of a format. */
export interface FormatFacts {
  mediaType: string;
  /** Whether a request may send a body of this schema in it. */
  takesBody?(schema: JsonSchema): boolean;
  /** What it adds to a HAL document that is about the caller, and no fact about the resource. */
  ownMembers?: string[];
  /** The documents that give its members their meaning, by the name of their schema. */
  contextsOf?(api: Api): Snapshot['contexts'];
}

/** One `@Hal` controller, at one of its paths, in one of its versions. */
export interface Resource {
  controller: Class;
  dto: Class | undefined;
  options: HalOptions;
  version: string | undefined;
  /** Its collection's, else its controller's; without prefix and version. */
  path: Path;
  /** Not a second path of its controller. */
  primary: boolean;
  /** Its own routes, and those that it borrows from another version. */
  routes: Route[];
  self: Route | undefined;
  collection: Route | undefined;
  /** An item's path, without prefix and version: self's, where there is a self. */
  itemPath: Path | undefined;
  /** The resource below whose self it lies. */
  parent: Resource | undefined;
  children: Resource[];
  /** Where its parent is checked: the properties that hold the parameters of the parent's path, by their place in it. */
  parentKeys: { index: number; field: Field }[];
  /** A client that asks for no hypermedia type gets what it got before `@Hal`. */
  untouched: boolean;
}

/** `item`: a link or an action on each item. `other`: one on the collection, or wherever that would be linked from. */
type Role = 'self' | 'collection' | 'item' | 'other';

export interface Route {
  /** `OrdersController.ship`. */
  name: string;
  nest: NestRoute;
  resource: Resource;
  declared: HandlerDeclarations;
  parameters: Argument[];
  method: string;
  path: Path;
  role: Role;
  rel: string;
  linked: boolean;
  /** The handler's, else the controller's, else the module's. */
  unwrap: Unwrap | undefined;
  /** From `@Returns`: further links on what this route returns. */
  resultLinks: HalOptions['links'];
  /** From `@HttpCode`. */
  httpCode: number | undefined;
  /** It has `@Sse`. */
  streamsEvents: boolean;
  callable: (request: HttpRequest) => MaybePromise<Callable>;
  serialization: SerializationOptions;
  /** The application's interceptors that are skipped for a hypermedia client. */
  bypassed: Set<NestInterceptor>;
  /** The bypassed ones that run for no client at all: caches of serialised copies, about which self's `allow` cannot be asked. */
  disabled: NestInterceptor[];
  /** The application's interceptors that are not bypassed. */
  interceptors: NestInterceptor[];
  /** It has `interceptors`, or may have request-scoped ones, which start-up cannot see. */
  isIntercepted: boolean;
  policy: PolicySource | undefined;
  /** Those of its guards that also decide its link. */
  linkGuards: { guard: Class; once: boolean }[];
  /** Every request to it loads the resource. */
  loads: boolean;
  body: Body | undefined;
  query: Query | undefined;
  result: Result;
  /** Halyard cannot tell its result, and has assumed a stream. Any other result is a logged 500. */
  mustStream?: boolean;
  /** What `?embed` may name on it: `assignee`, `project.lead`. */
  embeddable: string[];
  /** For `@Returns(Dto, { events: true })`. */
  events: DocumentPlan | undefined;
}

export interface PolicySource {
  /** The policy itself; for a request-scoped class, its prototype, which shows what methods it has. */
  known: Policy;
  forRequest?: (request: HttpRequest) => Promise<Policy>;
}

export type Result = { kind: 'raw' } | { kind: 'nothing' } | SingleResult | ListResult;

export interface SingleResult {
  kind: 'single';
  document: DocumentPlan;
}

export interface ListResult {
  kind: 'list';
  document: DocumentPlan;
  schema: NamedSchema;
  meta: Shape | undefined;
  links: LinkPlan[];
}

/** How one class becomes a document under one set of serialization options. */
export interface DocumentPlan {
  shape: Shape;
  schema: NamedSchema;
  /** Undefined for a class that no controller serves. */
  resource: Resource | undefined;
  /** The property without which a result is not this resource. */
  key: Field | undefined;
  self: LinkPlan | undefined;
  links: LinkPlan[];
  embeds: EmbedPlan[];
  /** Those of its `@Related` that are embedded on request. */
  embeddables: Embeddable[];
  revision: string | undefined;
  /** Its self link carries its tag, wherever it stands. */
  hasTagInLink: boolean;
  lastModified: Field | undefined;
}

export interface LinkPlan {
  rel: string;
  target: Route;
  address: Address;
  /** For `@Related`: the property that holds the key or keys. */
  keys?: Field;
  describedby?: NamedSchema;
}

export interface EmbedPlan {
  rel: string;
  field: Field;
  document: DocumentPlan;
  /** False where a `@Related` or a GET route of the same rel gives the link. */
  linked: boolean;
  /** By their shapes, the subclasses of its discriminator. */
  variants: Map<Shape, Variant>;
}

export interface Embeddable extends EmbedPlan {
  link: LinkPlan;
}

/** A subclass that goes out with the links and the `$schema` of the class that is embedded. */
export interface Variant {
  document: DocumentPlan;
  /** The subclass's own self, where a controller serves it. Its guards and `allow` are asked too. */
  ownSelf: LinkPlan | undefined;
}

export interface Root {
  version: string | undefined;
  path: string;
  openApiPath: string;
  /** Undefined unless agents are served. */
  mcpPath: string | undefined;
  nest: NestRoute;
  callable: Route['callable'];
  schema: NamedSchema;
  /** The resources of this version. */
  resources: Resource[];
  links: LinkPlan[];
}

/** Where the value of a path parameter comes from. */
export type Source =
  | { from: 'resource'; field: Field }
  /** The key in a `@Related` property. */
  | { from: 'key'; field: Field }
  /** `shared`: every route below this module, or under the same parent, has the same value. */
  | { from: 'request'; name: string; shared: boolean };

export interface AddressParameter {
  /** The fixed text before the parameter. */
  before: string;
  name: string;
  wildcard: boolean;
  source: Source;
}

/** How a route's href is made: the parameters give its head, which many links of an item share, and the tail is fixed. */
export interface Address {
  parameters: AddressParameter[];
  tail: string;
  templated: boolean;
}

export interface FileField extends FileOptions {
  name: string;
  required: boolean;
  maxCount: number;
}

export interface Body {
  inputs: Input[];
  schema: NamedSchema;
  /** The schema with nothing to resolve; undefined where it is recursive. */
  whole: JsonSchema | undefined;
  /** On a PATCH: the top of the body, which knows what the resource has. */
  patch: PatchPlace | undefined;
  inline: boolean;
  /** A schema from `@Action({ body })`, which Halyard enforces. */
  stated: JsonSchema | undefined;
  /** The types in which it is read. The link names the first, unless that is JSON. */
  mediaTypes: string[];
  files: FileField[];
  hints: Hint[];
}

export interface Query {
  inputs: Input[];
  schema: NamedSchema;
  /** The schema with nothing to resolve; undefined where it is recursive. */
  whole: JsonSchema | undefined;
  /** By name, without `embed`. */
  parameters: Map<string, Parameter>;
  /** The names of those that are lists or objects. */
  structured: string[];
  /** The variables of its URI template. */
  variables: { name: string; list: boolean }[];
  /** It has nothing but `embed`, for which a link does not become a template. */
  isOnlyEmbed: boolean;
  hints: Hint[];
}

/** A hint for one property of a form. */
export interface Hint extends UiHint {
  /** Wire names joined by dots. */
  path: string;
  /** The collection that lists its choices. */
  choices?: Route;
}

/** What is at a URL: one of Halyard's routes, a root, another of its endpoints, or a route without `@Hal`. */
export interface TableEntry {
  nest: NestRoute;
  route?: Route;
  root?: Root;
  isEndpoint?: boolean;
}

export type Match = TableEntry & { params: Record<string, string> };

import type { CanActivate, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import type { Class, Converters } from '../../schema/index.js';
import type { MaybePromise, Translate } from '../../wire/index.js';
import type { OpenApiDocument } from './openapi-document.js';
import type { Untyped } from './policy.js';
import type { WarningLevels } from './warning-codes.js';

type FormatName = 'hal-forms' | 'json-ld' | 'json-api';

/** What a client that asks for no hypermedia type gets: HAL, or what it got before `@Hal`. */
export type PlainJson = 'hal' | 'untouched';

/** Takes the resource, the array or a `Page` out of an application's own envelope. */
export type Unwrap = (result: Untyped, query: Untyped) => unknown;

/** `once`: one answer per request and route, for a guard that does not look at the path's parameters. */
type LinkGuard = Class<CanActivate> | { guard: Class<CanActivate>; once?: boolean };

export interface EndpointOptions {
  /** Applied to the root, the schemas, the contexts, OpenAPI and the MCP endpoint: `[Public()]` opens them. */
  decorators?: (ClassDecorator | MethodDecorator)[];
  /** Lets shared caches and other origins have the schemas, the contexts and OpenAPI. */
  public?: boolean;
}

export interface Limits {
  /** For the bodies that Halyard reads itself: forms, XML and other text. JSON has the adapter's limit. */
  bodyBytes: number;
  /** For each uploaded file that Halyard reads. */
  fileBytes: number;
  /** How deep a body may nest. */
  depth: number;
  /** How many objects a body may hold, and how many members one of them. */
  objects: number;
  /** How many values a body may hold: objects, arrays and all that is in them. */
  values: number;
  /** How many members an object may have that a class reads. Several objects share this by their squares. */
  width: number;
  /** How many errors a problem lists. */
  errors: number;
  /** How many asynchronous policies and promises one response may await at once. */
  concurrency: number;
  /** How many objects a response may hold: resources, and the objects inside them. */
  resultObjects: number;
  /** How many resources `?embed` may load for one response. */
  embeds: number;
}

export interface HalModuleOptions {
  title?: string;
  /** Semver, and part of every schema's URL. */
  version?: string;
  /** Where the root is served, below any global prefix. */
  rootPath?: string;
  /** The origin, and any path before the application's own, that clients use. By default the request's. */
  baseUrl?: string;
  hrefs?: 'relative' | 'absolute';
  /** Whole body schemas in links, in place of `$ref`. */
  inline?: boolean;
  plainJson?: PlainJson;
  unwrap?: Unwrap;
  /** `false` turns off the validation that Halyard does where no pipe runs. */
  validation?: boolean;
  endpoints?: EndpointOptions;
  /** Who is asking, in place of `request.user`: for authentication in middleware, a session or a context. */
  user?: (request: Untyped) => unknown;
  /** Guards that also decide links. */
  linkGuards?: LinkGuard[];
  /** Guards not to run again when Halyard loads a resource. */
  skipOnLoad?: Class<CanActivate>[];
  /** 428 for a write to an item without `If-Match`. Needs `@Revision`. */
  requireIfMatch?: boolean;
  /** The folder that `halyard freeze` wrote. */
  frozenSchemas?: string;
  /** Schemas for custom validators, by constraint name. */
  converters?: Converters;
  /** Validates each response against its schema: for development and tests. */
  checkResponses?: boolean;
  formats?: FormatName[];
  /** From the OpenAPI document to the one that is served. It gets a copy, which it may change. */
  openApi?: (document: OpenApiDocument) => OpenApiDocument;
  /** The languages on offer, chosen by `Accept-Language`. The first is the default. */
  languages?: string[];
  /** Asked for what people read: titles, descriptions, reasons, problems and violations. Needs `languages`. */
  translate?: Translate;
  explorer?: boolean;
  /** Serves the Model Context Protocol at `mcp` below the root. `readOnly` leaves out the tool that takes actions. */
  mcp?: boolean | { readOnly?: boolean };
  limits?: Partial<Limits>;
  /** What becomes of start-up's warnings, by code: `{ '*': 'stop', 'unlisted-guard': 'off' }`. */
  warnings?: WarningLevels;
}

export interface HalModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider, 'inject'> {
  useFactory: (...dependencies: Untyped[]) => MaybePromise<HalModuleOptions>;
}

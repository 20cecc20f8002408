export { JSONSchema, schemaOf, SchemaType, type Converters, type SchemaOfOptions } from '../schema/index.js';
export type { JsonSchema, Link, Problem, Translate, Violation } from '../wire/index.js';
export type {
  ActionOptions,
  CollectionOptions,
  EmbeddedOptions,
  HalOptions,
  ReceivedFile,
  RelatedOptions,
  SelfOptions,
} from './api/decorator-options.js';
export type { HalModuleAsyncOptions, HalModuleOptions } from './api/module-options.js';
export type { OpenApiDocument } from './api/openapi-document.js';
export { PageQuery } from './api/page-query.js';
export { Page } from './api/page.js';
export type { Policy, Situation } from './api/policy.js';
export { Hal } from './decorators/hal.js';
export { Action, Collection, Current, Returns, Self, Unlinked } from './decorators/handlers.js';
export { Embedded, LastModified, Related, Revision, SchemaName, Term, Widget } from './decorators/properties.js';
export { toProblem } from './exchange/problem.js';
export { HalLinks } from './hal-links.js';
export { HalModule } from './hal-module.js';
export { HalService } from './hal-service.js';
export { mergeOpenApi } from './merge-openapi.js';
export { batched } from './policy/batched.js';
export { refuse } from './policy/refuse.js';

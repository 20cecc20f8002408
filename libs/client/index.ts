export { pathOf } from '../wire/index.js';
export type { HalDocument, JsonSchema, Link, Problem, UiHint, Violation } from '../wire/index.js';
export { createClient, type Client, type ClientOptions } from './client.js';
export { InvalidResponseError, ProblemError } from './errors.js';
export type { Data, Resource, SubmitOptions } from './resource.js';
export { variablesOf, type Variables } from './template.js';
export type { ApiRequest, RequestOptions } from './transport.js';
export { violationsOf } from './validation.js';

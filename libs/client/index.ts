export type { JsonSchema, Link, Problem, Translate, Violation } from '../wire/index.js';
export { createClient, type Client, type ClientOptions } from './client.js';
export { InvalidResponseError, ProblemError } from './errors.js';
export type { ResourceJson } from './resource-json.js';
export { Resource, type Data, type SubmitOptions } from './resource.js';
export type { Variables } from './template.js';
export type { ApiRequest, RequestOptions } from './transport.js';
export type { TypedClient, TypedResource } from './typed.js';

import type { JsonSchema, MaybePromise } from '../../wire/index.js';

// The application knows these types and Halyard does not; `any` lets a policy use them without a cast.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

/** What a policy decides on. */
export interface Situation<T = Untyped, User = Untyped, Request = Untyped> {
  /** Undefined for an action on a collection. */
  resource: T;
  /** The path parameters of the link's target. */
  params: Record<string, string>;
  /** `request.user` as the guards left it, or what the module's `user` option gives. */
  user: User;
  request: Request;
  /** Under `@Hal(Dto, { parent: true })`: the resource that the link's target lies below. */
  parent?: Untyped;
}

/** One declaration that both shows an action and enforces it. */
export interface Policy<T = Untyped, User = Untyped, Request = Untyped> {
  /** May this caller do it? Unless true: no link, and 403. */
  allow?(situation: Situation<T, User, Request>): MaybePromise<boolean>;
  /** Can it be done now? Unless true: no link, and 409. */
  when?(situation: Situation<T, User, Request>): MaybePromise<boolean>;
  /** Further rules for the body, in wire names: published in the link, and 400 when broken. */
  narrow?(situation: Situation<T, User, Request>): MaybePromise<JsonSchema | undefined>;
  /** Suggested values for the body. */
  payload?(situation: Situation<T, User, Request>): MaybePromise<object | undefined>;
}

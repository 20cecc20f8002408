// What the client looks like with the types that `halyard types` generates. Nothing here exists at run time.
import type { Link, Violation } from '../wire/index.js';
import type { CreatedClient } from './client.js';
import type { Resource, SubmitOptions } from './resource.js';
import type { Variables } from './template.js';
import type { ApiRequest, ReadOptions, RequestOptions } from './transport.js';

// Not `unknown`, which would keep a typed resource from passing for a plain `Resource`.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Any = any;

/** Enough to tell a resource from its data. To compare every method would cost the compiler far more. */
export type SomeResource = Pick<Resource, 'base' | 'violations'>;

/** What a generated module says of one kind of resource. */
interface Rels {
  links: Record<string, { variables: Variables; embed: string; target: Any }>;
  actions: Record<string, { variables: Variables; body: unknown; target: Any }>;
  embedded: Record<string, Any>;
}

/** A link that remembers its rel, so that following it is typed too. `~rel` is never there at run time. */
type LinkOf<R> = Link & { readonly '~rel': R };
type NameOf<R> = R extends LinkOf<infer Name> ? Name : R;

/** One part of a rel's entry. Of a link from elsewhere nothing is known, which gives `Otherwise`. */
type Part<Table extends Record<string, Any>, R, Name extends string, Otherwise> = [NameOf<R>] extends [keyof Table]
  ? Table[NameOf<R> & string][Name]
  : Otherwise;
type VariablesOf<Table extends Record<string, Any>, R> = Part<Table, R, 'variables', Variables>;
type TargetOf<Table extends Record<string, Any>, R> = Part<Table, R, 'target', Resource<Any>>;

/** Whether a body or variables may be left out. */
type IsOptional<Value> = undefined extends Value ? true : Record<never, never> extends Value ? true : false;

interface EmbedOptions<Path> extends RequestOptions {
  /** Relations for the server to embed. */
  embed?: readonly Path[];
}

type FollowArguments<V, Path> =
  IsOptional<V> extends true
    ? [variables?: V, options?: EmbedOptions<Path>]
    : [variables: V, options?: EmbedOptions<Path>];

type SubmitArguments<Body, V> =
  IsOptional<V> extends false
    ? [body: Body, options: Omit<SubmitOptions, 'variables'> & { variables: V }]
    : IsOptional<Body> extends true
      ? [body?: Body, options?: Omit<SubmitOptions, 'variables'> & { variables?: V }]
      : [body: Body, options?: Omit<SubmitOptions, 'variables'> & { variables?: V }];

/**
 * A `Resource` that knows its rels. Generated modules name one for each kind, such as `OrderResource`.
 *
 * Each call fits only one signature, so that a mistake gets one short error and not a list of overloads.
 */
export interface TypedResource<T, K extends Rels> extends Resource<T> {
  can(rel: (keyof K['links'] | keyof K['actions']) & string): boolean;
  whyNot(rel: keyof K['actions'] & string): string | undefined;
  links<R extends (keyof K['links'] | keyof K['actions']) & string>(rel: R): LinkOf<R>[];
  link<R extends ((keyof K['links'] | keyof K['actions']) & string) | Link>(rel: R): LinkOf<NameOf<R>>;
  href<R extends ((keyof K['links'] | keyof K['actions']) & string) | Link>(
    rel: R,
    variables?: VariablesOf<K['links'] & K['actions'], R>,
  ): string;
  follow<R extends (keyof K['links'] & string) | Link>(
    rel: R,
    ...rest: FollowArguments<VariablesOf<K['links'], R>, Part<K['links'], R, 'embed', string>>
  ): Promise<TargetOf<K['links'], R>>;
  embedded<R extends keyof K['embedded'] & string>(rel: R): K['embedded'][R][];
  /** Cannot be called. It lets a typed resource pass for a plain one, whose caller names the type. */
  embedded(this: never): never;
  items<R extends ((keyof K['embedded'] | keyof K['links']) & string) | 'item' = 'item'>(
    options?: EmbedOptions<Part<K['links'], 'self', 'embed', string>> & { rel?: R },
  ): AsyncGenerator<R extends keyof K['embedded'] ? K['embedded'][R] : TargetOf<K['links'], R>, void>;
  /** Cannot be called, as with `embedded`. */
  items(this: never): never;
  validate(
    rel: ((keyof K['links'] | keyof K['actions']) & string) | Link,
    body?: unknown,
    options?: RequestOptions,
  ): Promise<Violation[]>;
  request<R extends (keyof K['actions'] & string) | Link>(
    rel: R,
    ...rest: SubmitArguments<Part<K['actions'], R, 'body', unknown>, VariablesOf<K['actions'], R>>
  ): ApiRequest;
  submit<R extends (keyof K['actions'] & string) | Link>(
    rel: R,
    ...rest: SubmitArguments<Part<K['actions'], R, 'body', unknown>, VariablesOf<K['actions'], R>>
  ): Promise<TargetOf<K['actions'], R> | undefined>;
}

/** The client that `createClient<Api>` gives. */
export type TypedClient<Api extends { root: unknown }> = {
  root(options?: RequestOptions): Promise<Api['root']>;
  /** A URL does not say what it holds, so name that: `get<OrderResource>(url)`. */
  get<R extends SomeResource = Resource>(url: string, options?: ReadOptions): Promise<R>;
  read<R extends SomeResource = Resource>(response: Response, options?: RequestOptions): Promise<R>;
} & CreatedClient;

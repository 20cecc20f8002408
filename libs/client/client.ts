import type { JsonSchema, Translate } from '../wire/index.js';
import { InvalidResponseError, problemFrom } from './errors.js';
import { isJsonType } from './json.js';
import { withEmbed } from './query.js';
import { MAX_DOCUMENT_MEGABYTES, textOf } from './read-text.js';
import type { ResourceJson } from './resource-json.js';
import { Resource, type Data } from './resource.js';
import { Schemas } from './schemas.js';
import {
  createTransport,
  type ReadOptions,
  type RequestOptions,
  type Send,
  type TransportOptions,
} from './transport.js';
import type { SomeResource, TypedClient } from './typed.js';
import { Wording, wordings } from './wording.js';

export interface ClientOptions extends TransportOptions {
  /** Check each response against its own schema, and throw `InvalidResponseError` when it breaks it. */
  validateResponses?: boolean;
  /** Asked for the client's own refusals, with the language in which the server answers. */
  translate?: Translate;
}

export interface Client {
  /** The entry URL. */
  readonly url: string;
  root<T = Data>(options?: RequestOptions): Promise<Resource<T>>;
  /** The resource at a URL that was kept from earlier. It may be relative to the entry URL. */
  get<T = Data>(url: string, options?: ReadOptions): Promise<Resource<T>>;
  /** A self-contained copy of a schema, given by its URL or as a link's `body` or `query`. */
  schema(source: string | JsonSchema, options?: { signal?: AbortSignal; base?: string }): Promise<JsonSchema>;
  /** Sends a request with the client's headers, and gives the response whatever its status. */
  send: Send;
  /** Reads a response as a resource, or throws it as a `ProblemError`. */
  read<T = Data>(response: Response, options?: RequestOptions): Promise<Resource<T>>;
}

/** Apart from `Client`, so that an object which was written to stand in for one still is one. */
export interface CreatedClient extends Client {
  /** The resource whose `toJSON()` gave this. It makes no request, and acts with this client's headers. */
  from<R extends SomeResource = Resource>(json: ResourceJson<R>): R;
}

async function documentIn(response: Response): Promise<unknown> {
  const mediaType = response.headers.get('content-type');
  // A file or a stream is the caller's to read.
  if (mediaType && !isJsonType(mediaType) && response.headers.get('content-length') !== '0') return undefined;
  const text = await textOf(response, MAX_DOCUMENT_MEGABYTES);
  try {
    return text ? JSON.parse(text) : undefined;
  } catch (error) {
    throw new InvalidResponseError(`${response.url} did not send valid JSON: ${(error as Error).message}`, response);
  }
}

function entryOf(url: string | URL): URL {
  try {
    return new URL(url, (globalThis as { location?: Location }).location?.href);
  } catch {
    throw new TypeError(`createClient needs the API's absolute URL, not "${String(url)}".`);
  }
}

/** A client that knows the rels, bodies and results of the `Api` that `halyard types` generated. */
export function createClient<Api extends { root: unknown } = never>(
  url: string | URL,
  settings?: ClientOptions,
): [Api] extends [never] ? CreatedClient : TypedClient<Api>;
/** A client for the Level 3.1 API whose root is at `url`. In a browser, `url` may be relative to the page. */
export function createClient(url: string | URL, settings?: ClientOptions): CreatedClient;
export function createClient(url: string | URL, settings: ClientOptions = {}): CreatedClient {
  const entry = entryOf(url);
  const transport = createTransport(entry, settings);
  const wording = settings.translate && new Wording(settings.translate);
  const send: Send = async (request, options) => {
    const response = await transport(request, options);
    wording?.noteLanguageOf(response);
    return response;
  };
  const schemas = new Schemas(send);

  const client: CreatedClient = {
    url: entry.href,
    send,
    root: (options) => client.get(entry.href, { ...options, embed: undefined }),
    get: async (url, options) => client.read(await send({ url: withEmbed(url, options?.embed) }, options), options),
    schema: (source, { signal, base = entry.href } = {}) =>
      schemas.resolve(typeof source === 'string' ? { $ref: source } : source, base, signal),

    async read<T>(response: Response, options?: ReadOptions): Promise<Resource<T>> {
      if (!response.ok) throw await problemFrom(response);
      const document = await documentIn(response);
      const resource = new Resource<T>(client, document, response.url || entry.href, response, options?.embed);
      const errors = settings.validateResponses ? await resource.violations(options) : [];
      if (errors.length) throw new InvalidResponseError(`${response.url} breaks its schema.`, response, errors);
      return resource;
    },

    from<R>(json: ResourceJson<R>): R {
      if (typeof json?.url !== 'string') throw new TypeError("client.from needs what a resource's toJSON() gave.");
      const { url, document, headers, embed } = json;
      return new Resource(client, document, url, headers && new Response(null, { headers }), embed) as R;
    },
  };
  if (wording) wordings.set(client, wording);
  return client;
}

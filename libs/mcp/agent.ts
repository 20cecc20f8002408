import { createClient, ProblemError, type Client, type Link, type Resource } from '../client/index.js';
import { expand, methodOf, newIdempotencyKey, variablesOf } from '../client/internal.js';
import { confined, OutOfBounds, type Fetch } from './confine.js';
import { actionsOf, followedRelsOf, shortOf, shortUrl, withheldOf } from './short.js';

type Result = Record<string, unknown>;

/** An API as one caller reaches it. */
export interface Access {
  root: string;
  /** It adds the caller's credentials. */
  fetch: Fetch;
  /** Another server's documents need not be `application/hal+json`. */
  takesPlainJson?: boolean;
}

export interface Reading {
  url?: string;
  query?: object;
  embed?: string[];
}

export interface Describing {
  url: string;
  rel: string;
}

export interface Acting extends Describing {
  body?: unknown;
  variables?: object;
  etag?: string;
  idempotencyKey?: string;
}

/** A tool error, with what the model needs to go on. */
export class Refusal extends Error {
  constructor(readonly result: Result) {
    super(String(result.error));
  }
}

const HINTS: Record<number, string | undefined> = {
  401: 'The credentials that this server was given are missing or not accepted. Tell the user.',
  409: 'Read the resource again to see what is on offer now.',
  412: 'It has changed since you read it. Read it again, and if the action still makes sense, send the new etag.',
  428: 'Read the resource, and pass its etag.',
};

export function refusalOf(error: unknown, more: Result = {}): Refusal {
  if (error instanceof Refusal) return error;
  if (!(error instanceof ProblemError)) return new Refusal({ error: (error as Error).message, ...more });
  const { problem, response, status } = error;
  const retryAfter = response?.headers.get('retry-after') ?? undefined;
  return new Refusal({ problem, retryAfter, hint: HINTS[status], ...more });
}

function offered(resource: Resource, rel: string): Link {
  if (resource.can(rel)) return resource.link(rel);
  const reason = resource.whyNot(rel);
  throw new Refusal({
    error: `"${rel}" is not on offer here now${reason ? `: ${reason}` : '.'}`,
    actions: actionsOf(resource),
    links: followedRelsOf(resource),
    withheld: withheldOf(resource),
  });
}

/** A model may drop the quotes that are part of a tag. */
const quoted = (etag: string): string => (/^(W\/)?".*"$/.test(etag) ? etag : `"${etag}"`);

/** What the three tools do. It has a client, and so can do only what that caller's client could. */
export class Agent {
  private readonly client: Client;

  constructor({ root, fetch, takesPlainJson = false }: Access) {
    this.client = createClient(root, { fetch: confined(fetch, takesPlainJson) });
  }

  async read({ url, query, embed }: Reading, signal: AbortSignal): Promise<Result> {
    return shortOf(await this.get({ url, query, embed }, signal), embed);
  }

  async describe({ url, rel }: Describing, signal: AbortSignal): Promise<Result> {
    const resource = await this.get({ url }, signal);
    const link = offered(resource, rel);
    const { base } = resource;
    const schemaOf = async (source: Link['body']): Promise<unknown> =>
      source && { ...(await this.client.schema(source, { base, signal })), $schema: undefined };
    const isAction = methodOf(link) !== 'GET';
    const choices = Object.entries(link.ui ?? {}).flatMap(([path, { options }]) =>
      options?.href ? [[path, { read: shortUrl(options.href, base), send: options.value }] as const] : [],
    );
    return {
      rel,
      tool: isAction ? 'act' : 'read',
      ...(isAction ? { method: methodOf(link) } : { url: shortUrl(link.href, base) }),
      title: link.title,
      description: link.description,
      deprecation: link.deprecation,
      variables: isAction && link.templated ? variablesOf(link) : undefined,
      takesIdempotencyKey: link.idempotency_key,
      query: await schemaOf(link.query),
      body: await schemaOf(link.body),
      suggested: link.payload,
      choices: choices.length > 0 ? Object.fromEntries(choices) : undefined,
    };
  }

  async act({ url, rel, body, variables, etag, idempotencyKey: given }: Acting, signal: AbortSignal): Promise<Result> {
    const resource = await this.get({ url }, signal);
    const link = offered(resource, rel);
    if (methodOf(link) === 'GET')
      throw new Refusal({ error: `"${rel}" is a link and no action. Read ${shortUrl(link.href, resource.base)}.` });
    const idempotencyKey = given ?? (link.idempotency_key ? newIdempotencyKey() : undefined);
    // The tag of the copy that was fetched just now would let the agent overwrite what it has never seen.
    const request = resource.request(link, body, { variables, idempotencyKey, ifMatch: etag ? quoted(etag) : false });
    try {
      const response = await this.client.send(request, { signal });
      const result = await this.client.read(response);
      return { status: response.status, ...shortOf(result) };
    } catch (error) {
      if (error instanceof OutOfBounds && error.method !== 'GET') throw error;
      if (error instanceof ProblemError && error.status < 500)
        throw refusalOf(
          error,
          error.errors.length > 0 ? { hint: `Call describe with rel "${rel}" for the schema.` } : {},
        );
      const retry = idempotencyKey ? 'To retry safely, pass this idempotencyKey.' : 'Read before you retry.';
      throw refusalOf(error, { hint: `The action may have been taken. ${retry}`, idempotencyKey });
    }
  }

  private async get({ url = this.client.url, query, embed }: Reading, signal: AbortSignal): Promise<Resource> {
    const href = url.replace(/\{[?&][^}]*\}/g, '');
    const target = expand({ href, templated: href.includes('{'), query: {} }, query);
    if (!URL.canParse(target, this.client.url)) throw new OutOfBounds(url);
    const resource = await this.client.get(new URL(target, this.client.url).href, { embed, signal });
    if (resource.document !== undefined) return resource;
    throw new Refusal({
      error: `${url} answers with something else than a document, such as a file, which you cannot have.`,
    });
  }
}

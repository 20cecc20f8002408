import { createHash, randomUUID } from 'node:crypto';
import { createClient, Resource, type ApiRequest, type Client } from '../../client/index.js';
import { expand, isJsonType, methodOf, variablesOf } from '../../client/internal.js';
import { isRecord, MEDIA_TYPES, memberOf, type JsonSchema } from '../../wire/index.js';
import { documentsIn } from '../check/documents.js';
import { linksIn } from '../check/links.js';
import type { SchemaChecker } from '../check/schemas.js';
import type { Site } from '../site.js';
import { OutOfTime } from '../time-limit.js';
import { choicesFor, itemsIn } from './choices.js';
import type { Copies } from './copies.js';
import { fileFor, withFiles } from './files.js';
import type { Offer } from './offers.js';
import type { Approach } from './plain-schema.js';
import { makeValue, type Made } from './values.js';

/** Tried in turn while the API objects to the values. */
export const APPROACHES: Approach[] = [
  { turn: 0, suggested: true },
  { turn: 1, suggested: true, examples: true },
  { turn: 2, suggested: true, examples: true, optionals: true },
  { turn: 3 },
  { turn: 4, optionals: true },
];

interface Prepared {
  request: ApiRequest;
  /** Equal for requests that say the same. */
  values: string;
  guesses: string[];
}

/** Makes the request for an action from what its link says. An error's message says why it cannot. */
export class RequestMaker {
  private readonly client: Client;
  /** By action, so that taking one twice does not send a unique value twice. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly site: Site,
    private readonly schemas: SchemaChecker,
    private readonly copies: Copies,
  ) {
    // The client sends nothing: it joins the schemas that the checker fetches, and encodes requests.
    const fetch = async (url: string): Promise<Response> =>
      Response.json(await schemas.load(site.locate(url, url) ?? url, false));
    this.client = createClient(site.root.url, { fetch });
  }

  async make(offer: Offer, approach: Approach): Promise<Prepared> {
    const { link, page, action } = offer;
    this.counts.set(action, (this.counts.get(action) ?? 0) + 1);
    this.site.budget.renew();
    const query = await this.variablesFor(offer, approach);
    const expanded = this.site.budget.step(() => expand(link, query.value as object));
    const href = this.site.locate(expanded, page.url);
    if (!href || new URL(href).origin !== new URL(page.url).origin) throw new Error('it leads to another origin');

    const body = await this.bodyFor(offer, approach);
    const content = withFiles(body.value, body.files, link);
    const request = this.resourceOf(offer).request({ ...link, href, templated: false }, content);
    const headers = new Headers(request.headers);
    if (link.idempotency_key === true) headers.set('idempotency-key', randomUUID());
    return {
      request: { ...request, headers: Object.fromEntries(headers) },
      values: href + JSON.stringify(body.value),
      guesses: [...query.guesses, ...body.guesses],
    };
  }

  private async bodyFor(offer: Offer, approach: Approach): Promise<Made> {
    const { link, document, self, target } = offer;
    if (link.body === undefined) {
      const type = link.content_type;
      const value = link.payload ?? (type === undefined || /json|form|xml/.test(type) ? undefined : fileFor(type));
      return { value, guesses: [], files: new Map() };
    }
    // What a resource holds already is sure to be acceptable, and does not lock the caller out of an account.
    const current = /^(PUT|PATCH)$/.test(methodOf(link)) && self && target.startsWith(self) ? document : undefined;
    const payload = isRecord(link.payload) ? link.payload : {};
    const suggested = Array.isArray(link.payload) ? link.payload : { ...(current as object), ...payload };
    const isForm = !isJsonType(link.content_type ?? MEDIA_TYPES.json);
    return this.valueFor(offer, 'body', link.body, { ...approach, needsMember: true, noNulls: isForm }, suggested);
  }

  private async variablesFor(offer: Offer, approach: Approach): Promise<Made> {
    const { link, document } = offer;
    const names = variablesOf(link);
    const made: Made =
      link.query && names.length > 0
        ? await this.valueFor(offer, 'query', link.query, approach, {})
        : { value: {}, guesses: [], files: new Map() };
    const value = Object.entries(made.value ?? {}).filter(([name]) => names.includes(name));

    const inPath = variablesOf({ ...link, href: link.href.replace(/\{[?&#][^{}]*\}/g, '') });
    const choices = inPath.length > 0 ? await choicesFor(offer, this.site, this.copies) : undefined;
    for (const name of inPath) {
      this.site.budget.throwIfSpent();
      const holders = [link.payload, document, ...itemsIn(document).reverse()];
      const known = [...(choices?.get(name) ?? []), ...holders.map((holder) => memberOf(holder, name))].find(
        (each) => typeof each === 'string' || typeof each === 'number',
      );
      if (known === undefined) made.guesses.push(`{${name}}`);
      value.push([name, known ?? memberOf(made.value, name) ?? approach.turn + 1]);
    }
    return { ...made, value: Object.fromEntries(value) };
  }

  private async valueFor(
    offer: Offer,
    part: string,
    source: JsonSchema,
    approach: Approach,
    suggested: unknown,
  ): Promise<Made> {
    const { rel, page } = offer;
    const validate = await this.schemas.inLink(source, page.url, `The ${part} of "${rel}"`);
    if (!validate) throw new Error(`the schema of its ${part} cannot be used`);
    const schema = await this.client.schema(isRecord(source) ? source : {}, { base: page.url });
    const choices = await choicesFor(offer, this.site, this.copies);
    const wishes = { ...approach, choices, seed: this.seedFor(offer) };
    return makeValue(schema, approach.suggested ? suggested : undefined, wishes, validate, this.site.budget).catch(
      (error: Error) => {
        throw error instanceof OutOfTime ? error : new Error(`no ${part} could be made, as ${error.message}`);
      },
    );
  }

  /** The same data gives the same values. A collection that an earlier run added to gives new ones. */
  private seedFor({ action, document }: Offer): number {
    const size = [documentsIn(document).length, memberOf(document, 'total')];
    const text = JSON.stringify([action, this.counts.get(action), size]);
    return createHash('sha256').update(text).digest().readUInt32BE() >>> 1;
  }

  /** As the client would have it, but with its self on the server at hand. */
  private resourceOf({ document, self, page }: Offer): Resource {
    const [, link] = linksIn(document).relations.find(([rel]) => rel === 'self') ?? [];
    const copy = isRecord(document) ? { ...document, _links: { self: self && { ...link, href: self } } } : document;
    const response = document === page.json ? new Response(null, { headers: page.headers }) : undefined;
    return new Resource(this.client, copy, page.url, response);
  }
}

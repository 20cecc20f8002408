import {
  ENVELOPE_MEMBERS,
  isRecord,
  isStateTag,
  MEDIA_TYPES,
  memberOf,
  type JsonSchema,
  type Link,
  type Violation,
} from '../wire/index.js';
import { encodeBody, isEncoded } from './body.js';
import type { Client } from './client.js';
import { ProblemError } from './errors.js';
import { IDEMPOTENCY_KEY, newIdempotencyKey } from './idempotency.js';
import { isJsonType } from './json.js';
import { documentLinks, headerLinks, methodOf, placeOf, withheldIn } from './links.js';
import { inQuery, refusalsOf } from './refusals.js';
import { jsonOf, type ResourceJson } from './resource-json.js';
import { addedVariables, expand, type Variables } from './template.js';
import type { ApiRequest, ReadOptions, RequestOptions } from './transport.js';
import { violationsOf } from './validation.js';
import { wordings } from './wording.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- like Response#json: untyped until the caller names a type
export type Data = Record<string, any>;

export interface SubmitOptions extends RequestOptions {
  /** For a templated action. */
  variables?: Variables;
  /** `false` sends the body unchecked. */
  validate?: boolean;
  /** A tag to send in place of the resource's own, or `false` for none. */
  ifMatch?: string | false;
  /** The `Idempotency-Key` to send, so that a retry can repeat it. By default a new one, where the link asks for one. */
  idempotencyKey?: string;
}

const MAX_EMPTY_PAGES = 1000;

/** `If-Match` takes no weak tag. One of Halyard's was strong until a proxy compressed the response, and holds as before. */
export function strongTag(tag: string | null | undefined): string | undefined {
  if (!tag?.startsWith('W/')) return tag ?? undefined;
  return isStateTag(tag.slice(3, -1)) ? tag.slice(2) : undefined;
}

/** One document as it was when fetched. It never changes: each request gives a new one. */
export class Resource<T = Data> {
  /** The document less `$schema`, `_links`, `_embedded` and `_withheld`. */
  readonly data: T;
  private readonly linksByRel: Map<string, Link[]>;

  /** @internal */
  constructor(
    private readonly client: Client,
    /** The JSON as it came; `undefined` when the response holds anything else. */
    readonly document: unknown,
    /** The URL to which its links are relative. */
    readonly base: string,
    /** Absent on an embedded resource. A body that is not JSON is left unread in it. */
    readonly response?: Response,
    /** What was asked to be embedded in it. */
    private readonly embed?: readonly string[],
  ) {
    const members = isRecord(document) && Object.entries(document).filter(([name]) => !ENVELOPE_MEMBERS.includes(name));
    this.data = (members ? Object.fromEntries(members) : document === undefined ? {} : document) as T;
    this.linksByRel = documentLinks(document) ?? headerLinks(response?.headers.get('link'));
    const location = response?.headers.get('content-location') ?? response?.headers.get('location');
    if (location && !this.can('self')) this.linksByRel.set('self', [{ href: location }]);
  }

  /** Its self link, else the URL from which it came. */
  get url(): string {
    const [self] = this.links('self');
    return self ? new URL(self.href.replace(/\{[?&].*/, ''), this.base).href : this.base;
  }

  get rels(): string[] {
    return [...this.linksByRel.keys()];
  }

  /** From `$schema`, else from a `describedby` link in the header or the document. */
  get schemaUrl(): string | undefined {
    const [link] = headerLinks(this.response?.headers.get('link')).get('describedby') ?? this.links('describedby');
    const href = memberOf(this.document, '$schema') ?? link?.href;
    // A schema's own `$schema` names a dialect.
    return typeof href === 'string' && !href.includes('//json-schema.org/') ? new URL(href, this.base).href : undefined;
  }

  /** Whether the server offers this link, to this caller, in this state. */
  can(rel: string): boolean {
    return this.linksByRel.has(rel);
  }

  /** Why an action is not on offer, where the server says. */
  whyNot(rel: string): string | undefined {
    return withheldIn(this.document).get(rel)?.reason;
  }

  links(rel: string): Link[] {
    return this.linksByRel.get(rel) ?? [];
  }

  /** The first link of a rel. Throws when there is none. */
  link(rel: string | Link): Link {
    if (typeof rel !== 'string') return rel;
    if (this.can(rel)) return this.links(rel)[0];
    const reason = this.whyNot(rel);
    const why = reason ? ` The server says: "${reason}"` : '';
    throw new Error(`${this.url} has no link "${rel}".${why} On offer: ${this.rels.join(', ') || 'none'}.`);
  }

  /** A link's absolute URL. */
  href(rel: string | Link, variables?: Variables): string {
    return new URL(expand(this.link(rel), variables), this.base).href;
  }

  async follow<U = Data>(rel: string | Link, variables?: Variables, options?: ReadOptions): Promise<Resource<U>> {
    const link = this.link(rel);
    if (methodOf(link) !== 'GET') throw new TypeError(`${link.method} ${link.href} is an action: use submit.`);
    return this.client.get(this.href(link, variables), options);
  }

  /** Always an array, and empty when nothing is embedded under that rel. */
  embedded<U = Data>(rel: string): Resource<U>[] {
    const documents = [memberOf(memberOf(this.document, '_embedded'), rel)].flat().filter(isRecord);
    return documents.map((document) => new Resource(this.client, document, this.base));
  }

  /** The items of a collection from this page on. The next page is fetched only when the loop reaches it. */
  async *items<U = Data>(given: ReadOptions & { rel?: string } = {}): AsyncGenerator<Resource<U>, void> {
    const { rel = 'item', embed = this.embed } = given;
    const options = { ...given, embed };
    // The first page's items must not be the only ones that lack what was asked for.
    const lacksEmbeds = embed?.some((name) => !this.embed?.includes(name)) && this.can('self');
    const first: Resource<unknown> = lacksEmbeds ? await this.client.get(this.url, options) : this;
    const seen = new Set([this.base]);
    for (let page = first, empty = 0; ; page = await page.follow('next', undefined, options)) {
      const { document, base } = page;
      const here = Array.isArray(document)
        ? document.map((item) => new Resource<U>(this.client, item, base))
        : page.embedded<U>(rel);
      yield* here;
      if (!here.length)
        for (const link of page.links(rel)) if (!link.templated) yield page.follow<U>(link, {}, options);

      if (!page.can('next')) return;
      const next = page.href('next');
      if (seen.has(next)) throw new Error(`The pages of ${this.url} run in a circle, back to ${next}`);
      seen.add(next);
      // The caller's loop cannot end what never yields.
      empty = here.length || page.can(rel) ? 0 : empty + 1;
      if (empty > MAX_EMPTY_PAGES) throw new RangeError(`The pages of ${this.url} stay empty.`);
    }
  }

  /** Its own schema, self-contained. */
  async schema(options?: RequestOptions): Promise<JsonSchema | undefined> {
    const url = this.schemaUrl;
    return url ? this.client.schema(url, options) : undefined;
  }

  /** Where this document breaks its own schema. */
  async violations(options?: RequestOptions): Promise<Violation[]> {
    const schema = this.document === undefined ? undefined : await this.schema(options);
    return schema ? violationsOf(schema, this.document, options) : [];
  }

  /** What the server would refuse in an action's body, or in the variables of a link that is followed. */
  async validate(rel: string | Link, body: unknown = {}, options?: RequestOptions): Promise<Violation[]> {
    const violations = await this.refusals(this.link(rel), body, options);
    return violations.map((each) => ({ ...each, detail: this.say(each.detail, each) }));
  }

  private say(text: string, violation?: Violation): string {
    return wordings.get(this.client)?.text(text, this.response, violation) ?? text;
  }

  private async refusals(link: Link, body: unknown, options?: RequestOptions): Promise<Violation[]> {
    const method = methodOf(link);
    const mediaType = link.content_type ?? MEDIA_TYPES.json;
    const source = method === 'GET' ? link.query : link.body;
    if (!source || isEncoded(body, mediaType)) return [];

    const schema = await this.client.schema(source, { ...options, base: this.base });
    if (method === 'GET')
      return refusalsOf(schema, addedVariables(link, body) ?? body, { asText: true }, options).map(inQuery);
    const target = new URL(link.href.replace(/\{[?&].*/, ''), this.base).href;
    const replacesSelf = /^(PUT|PATCH)$/.test(method) && placeOf(target) === placeOf(this.url);
    return refusalsOf(
      schema,
      body,
      { asText: !isJsonType(mediaType), fetched: replacesSelf ? this.data : undefined },
      options,
    );
  }

  /** The request that `submit` would send. Sent twice, it has the same `Idempotency-Key`. */
  request(rel: string | Link, body?: unknown, { variables, ifMatch, idempotencyKey }: SubmitOptions = {}): ApiRequest {
    const link = this.link(rel);
    const method = methodOf(link);
    if (method === 'GET') return { method, url: this.href(link, variables ?? (body as Variables | undefined)) };

    const url = this.href(link, variables);
    const value = body === undefined && link.body ? {} : body;
    const content = value === undefined ? {} : encodeBody(value, link.content_type ?? MEDIA_TYPES.json);
    const tag = ifMatch ?? this.tagFor(method, url);
    const key = idempotencyKey || (link.idempotency_key && newIdempotencyKey());
    const headers = { ...content.headers, ...(tag && { 'if-match': tag }), ...(key && { [IDEMPOTENCY_KEY]: key }) };
    return { method, url, body: content.body, headers };
  }

  /** Takes an action. Gives the resource in the response, or `undefined` when it has no content and no `Location`. */
  async submit<U = T>(
    rel: string | Link,
    body?: unknown,
    options: SubmitOptions = {},
  ): Promise<Resource<U> | undefined> {
    const request = this.request(rel, body, options);
    // A schema that cannot be had is no reason to refuse: the server has the last word.
    const errors = options.validate === false ? [] : await this.validate(rel, body, options).catch(() => []);
    if (errors.length)
      throw new ProblemError({ type: 'about:blank', title: this.say('Invalid request'), status: 400, errors });

    const response = await this.client.send(request, options);
    const result = await this.client.read<U>(response, options);
    // Reading takes every body but a file's, so a used or missing one that gave no document was empty.
    const isEmpty = result.document === undefined && (response.bodyUsed || !response.body);
    return isEmpty && !response.headers.has('location') ? undefined : result;
  }

  /** Plain JSON for a cache or a rendered page, from which `client.from` makes the resource again. */
  toJSON(): ResourceJson<this> {
    return jsonOf(this, this.embed);
  }

  /** A tag speaks for one item. Sent along with a root's or a collection's action, it would fail with 412. */
  private tagFor(method: string, url: string): string | undefined {
    const tag = strongTag(this.response?.headers.get('etag')) ?? strongTag(this.links('self')[0]?.etag);
    const isCollection = Array.isArray(this.document) || memberOf(memberOf(this.document, '_embedded'), 'item');
    if (!tag || isCollection) return undefined;

    const [self, target] = [placeOf(this.url), placeOf(url)];
    const isRoot = self === placeOf(this.client.url) || new URL(self).pathname === '/';
    // The entry URL may be an item's, and then a write to that very URL is still a write to the item.
    return (isRoot ? target === self && method !== 'POST' : target.startsWith(self)) ? tag : undefined;
  }
}

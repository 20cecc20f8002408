import { BadRequestException } from '@nestjs/common';
import { memoized, type JsonSchema } from '../../wire/index.js';
import type { Api, NamedSchema } from '../model/model.js';
import { hostOf, peek, trustsProxy, type HttpRequest } from '../nest/read/http.js';
import { mountPathOf } from '../nest/read/request-url.js';
import { BoundedCache } from './bounded-cache.js';
import { languageOf, type Language } from './language.js';
import { tidyPath } from './urls.js';

/** Where a client sees the API: the origin, and any path before the application's own. */
export class Site {
  /** What stands before a path in an href. */
  readonly hrefBase: string;
  readonly urlBase: string;
  private readonly schemaBase: string;
  /** Each language has a site of its own, since the fixed text of links is kept by site. */
  readonly inLanguage = memoized((language: Language): Site => new Site(this.api, this.origin, this.prefix, language));

  constructor(
    readonly api: Api,
    readonly origin: string,
    readonly prefix: string,
    /** Undefined where the application has no `languages`. */
    readonly language?: Language,
  ) {
    this.urlBase = origin + prefix;
    this.hrefBase = api.settings.hrefs === 'absolute' ? this.urlBase : prefix;
    this.schemaBase = `${this.urlBase}${api.paths.schemas}/${api.settings.version}/`;
  }

  schemaUrl({ name }: Pick<NamedSchema, 'name'>): string {
    return `${this.schemaBase}${encodeURIComponent(name)}.json`;
  }

  contextUrl({ name }: Pick<NamedSchema, 'name'>): string {
    const { paths, settings } = this.api;
    return `${this.urlBase}${paths.contexts}/${settings.version}/${encodeURIComponent(name)}.jsonld`;
  }

  /** A named schema with its titles and descriptions in the site's language. */
  worded(schema: JsonSchema): JsonSchema {
    return this.language?.fixedSchema(schema) ?? schema;
  }

  /** The href for a URL that the application has written. One with no host is a path of the application's. */
  hrefTo(url: string): string {
    return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(url) ? url : `${this.hrefBase}/${url.replace(/^\//, '')}`;
  }

  absolute(href: string): string {
    return href.startsWith('/') ? this.origin + href : href;
  }
}

const AUTHORITY = /^(\[[\da-f:.]+\]|[\w.-]{1,253})(:\d{1,5})?$/i;
const PREFIX = /^(\/(?!\.\.?(\/|$))[\w.~%-]+){0,16}$/;

function siteAt(api: Api, protocol: string, host: string, prefix: string, mountPath: string): Site {
  const origin = `${protocol}://${host}`;
  if (!/^https?$/i.test(protocol)) throw new BadRequestException('X-Forwarded-Proto must be http or https.');
  if (!AUTHORITY.test(host) || !URL.canParse(origin))
    throw new BadRequestException('The Host header is missing or malformed.');
  if (!PREFIX.test(prefix)) throw new BadRequestException('X-Forwarded-Prefix must be a plain path.');
  return new Site(api, new URL(origin).origin, prefix + tidyPath(mountPath));
}

const first = (header: string | string[] | undefined): string =>
  String(header ?? '')
    .split(',')[0]
    .trim();

/** The adapters apply `X-Forwarded-Proto` and `-Host` themselves, when they trust the proxy. */
function forwarded(request: HttpRequest): { port: string; prefix: string } | undefined {
  const { 'x-forwarded-port': port, 'x-forwarded-prefix': prefix } = peek(request, 'headers');
  return (port || prefix) && trustsProxy(request)
    ? { port: first(port), prefix: first(prefix).replace(/\/$/, '') }
    : undefined;
}

const sitesOf = memoized((api: Api): ((request: HttpRequest) => Site) => {
  if (api.settings.baseUrl) {
    const { origin, pathname } = new URL(api.settings.baseUrl);
    const site = new Site(api, origin, pathname.replace(/\/+$/, ''));
    return () => site;
  }
  const sites = new BoundedCache<Site>(32);
  return (request) => {
    const protocol = peek(request, 'protocol');
    const named = hostOf(request) ?? '';
    const { port, prefix = '' } = forwarded(request) ?? {};
    const host = port && !/:\d+$/.test(named) ? `${named}:${port}` : named;
    const mountPath = mountPathOf(request);
    return sites.get(`${protocol}\n${host}\n${prefix}\n${mountPath}`, () =>
      siteAt(api, protocol, host, prefix, mountPath),
    );
  };
});

/** Throws a 400 where the request's headers make no origin. */
export function siteOf(api: Api, request: HttpRequest): Site {
  const site = sitesOf(api)(request);
  const language = languageOf(api, request);
  return language ? site.inLanguage(language) : site;
}

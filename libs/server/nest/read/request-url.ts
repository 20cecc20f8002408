import { peek, type HttpRequest } from './http.js';

interface RouterOptions {
  useSemicolonDelimiter?: boolean;
}

const MOUNT_PATH = Symbol('halyard.mountPath');

type Located = HttpRequest & {
  [MOUNT_PATH]?: string;
  /** Express: what its routers have cut from the start of the URL for the layer that is running, and what is left. */
  baseUrl?: string;
  path?: string;
  /** Fastify. */
  server?: { initialConfig?: RouterOptions & { routerOptions?: RouterOptions } };
};

/** The path below which another Express application has mounted this one, as the client spelt it; else `''`. */
export const mountPathOf = (request: HttpRequest): string => peek(request as Located, MOUNT_PATH) ?? '';

/** Call this as a request enters Express's router. Later, `baseUrl` also holds the path of a middleware. */
export function noteMountPath(request: HttpRequest): void {
  const mountPath = peek(request as Located, 'baseUrl') ?? '';
  if (mountPath !== mountPathOf(request)) (request as Located)[MOUNT_PATH] = mountPath;
}

/** Fastify can be told that a semicolon begins the query too. */
function withUsualDelimiter(url: string, request: HttpRequest): string {
  const config = url.includes(';') ? (request as Located).server?.initialConfig : undefined;
  const delimits = config?.routerOptions?.useSemicolonDelimiter === true || config?.useSemicolonDelimiter === true;
  return delimits ? url.replace(/[;?]/, '?') : url;
}

const urlOf = (request: HttpRequest): string => withUsualDelimiter(request.originalUrl ?? request.url, request);

const pathnameIn = (url: string): string => url.replace(/^https?:\/\/[^/?#]*|[?#].*/gis, '') || '/';

/** The path as the client sent it. */
export const pathnameOf = (request: HttpRequest): string => pathnameIn(urlOf(request));

/** The path that the application's router goes by: after any rewrite, and without the mount path. */
export function routedPathOf(request: HttpRequest): string {
  const { baseUrl, path, url } = request as Located;
  if (baseUrl === undefined || path === undefined) return pathnameIn(withUsualDelimiter(url, request));
  const cut = baseUrl.slice(mountPathOf(request).length);
  return cut && path === '/' ? cut : cut + path;
}

/** The query as it was sent, without its `?`. */
export function rawQueryOf(request: HttpRequest): string {
  const [url] = urlOf(request).split('#', 1);
  const start = url.indexOf('?');
  return start < 0 ? '' : url.slice(start + 1);
}

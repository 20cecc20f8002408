import {
  headerNamesOf,
  headerOf,
  peek,
  rawOf,
  setHeader,
  type FastifyReply,
  type HttpResponse,
  type Reply,
} from '../read/http.js';

const EXPOSED = 'Link, ETag, Location, Content-Location, Allow, Accept-Patch, Deprecation, Sunset';

function union(ours: string, theirs: string): string {
  const have = theirs.split(',').map((name) => name.trim().toLowerCase());
  const missing = ours.split(', ').filter((name) => !have.includes(name.toLowerCase()));
  return [theirs, ...missing].join(', ');
}

/** How a header of ours meets one that the application has set. Any other replaces it. */
const MERGES: Record<string, ((ours: string, theirs: string) => string) | undefined> = {
  'cache-control': (_ours, theirs) => theirs,
  'content-language': (_ours, theirs) => theirs,
  location: (_ours, theirs) => theirs,
  link: (ours, theirs) => `${ours}, ${theirs}`,
  vary: (ours, theirs) => (theirs === '*' ? theirs : union(ours, theirs)),
  'access-control-expose-headers': union,
};

export function mergeHeader(response: HttpResponse, name: string, ours: string): void {
  const merge = MERGES[name];
  const theirs = merge && headerOf(response, name);
  setHeader(response, name, merge && theirs ? merge(ours, theirs) : ours);
}

export function send(response: HttpResponse, reply: Reply): unknown {
  const { status, headers } = reply;
  // One look at what the application has set costs less than asking for each.
  const theirs = headerNamesOf(response);
  for (const name in headers) {
    if (theirs.includes(name)) mergeHeader(response, name, headers[name]);
    else setHeader(response, name, headers[name]);
  }
  if (theirs.includes('access-control-allow-origin')) mergeHeader(response, 'access-control-expose-headers', EXPOSED);
  if (peek(response, 'statusCode') !== status) response.statusCode = status;
  const body = reply.takeBody();
  const raw = rawOf(response);
  if (raw !== response) return (response as FastifyReply).send(body);
  if (body) setHeader(response, 'content-length', `${body.length}`);
  return Reflect.apply(peek(raw, 'end'), raw, [body]);
}

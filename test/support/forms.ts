import { open, visit } from './browser.js';
import { withExplorer } from './plain-explorer.js';
import { problem, serve, type Reply } from './plain-server.js';

export const MERGE_PATCH = 'application/merge-patch+json';

export const closed = (properties, required: string[] = []) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** RFC 7386. */
export function mergePatch(target, patch) {
  if (!isObject(patch)) return patch;
  const result = isObject(target) ? { ...target } : {};
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) delete result[name];
    else result[name] = mergePatch(result[name], value);
  }
  return result;
}

/** One record at `/thing` with one action, `edit`, on a server that has no Halyard in it. */
export async function servedThing(data: object, action: object, { hasTags = true, schema = undefined } = {}) {
  let version = 1;
  const thing = {
    data: data as any,
    action: { href: '/thing', method: 'PATCH', ...action } as any,
    /** Answers a write in place of the server. */
    answer: undefined as (() => Reply | Promise<Reply>) | undefined,
    more: {} as object,
    /** Someone else's write. */
    save(changes: object) {
      thing.data = { ...thing.data, ...changes };
      version++;
    },
  };
  const { origin, received } = await serve(
    withExplorer(async ({ method, url, headers, body }) => {
      if (url.pathname === '/') return { body: { _links: { self: { href: '/' }, thing: { href: '/thing' } } } };
      if (url.pathname === '/schema') return { body: schema };
      if (method !== 'GET') {
        const own = await thing.answer?.();
        if (own) return own;
        if (headers['if-match'] && headers['if-match'] !== `"${version}"`) return problem(412, 'Precondition Failed');
        if (url.pathname !== '/thing' || method === 'POST') return { status: 204 };
        const sent = JSON.parse(String(body));
        if (method === 'PUT') thing.data = sent;
        else
          thing.data =
            headers['content-type'] === MERGE_PATCH ? mergePatch(thing.data, sent) : { ...thing.data, ...sent };
        version++;
      }
      const _links = { self: { href: '/thing' }, ...(thing.action && { edit: thing.action }) };
      // A string that starts with # stands for a number that JavaScript cannot hold.
      const text = JSON.stringify({ $schema: schema && '/schema', ...thing.data, _links, ...thing.more }).replace(
        /"#(\d+)"/g,
        '$1',
      );
      return {
        headers: { 'content-type': 'application/hal+json', ...(hasTags && { etag: `"${version}"` }) },
        body: text,
      };
    }),
  );
  const writes = () => received.filter(({ method }) => method !== 'GET');
  return Object.assign(thing, { origin, writes, lastBody: () => JSON.parse(String(writes().at(-1).body)) });
}

/** That record in the explorer, with its form open. */
export async function editing(data: object, action: object, { hasTags = true, schema, ...browser }: any = {}) {
  const thing = await servedThing(data, action, { hasTags, schema });
  const page = await visit(`${thing.origin}/thing`, browser);
  const form = await open(page, 'Edit');
  const saved = async () => (await form.send(), await form.closed(), thing.lastBody());
  return { thing, page, form, saved };
}

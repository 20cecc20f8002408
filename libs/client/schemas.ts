import { isRecord, mapSubschemas, MEDIA_TYPES, type JsonSchema } from '../wire/index.js';
import { InvalidResponseError, problemFrom } from './errors.js';
import { readJson } from './read-text.js';
import type { Send } from './transport.js';

const MAX_DOCUMENTS = 100;

function abortable<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Fetches each schema once, and joins those that refer to each other. */
export class Schemas {
  private readonly loads = new Map<string, { schema: Promise<JsonSchema>; signal?: AbortSignal }>();

  constructor(private readonly send: Send) {}

  /** A self-contained copy of a schema: whatever it refers to elsewhere moves under its `$defs`. */
  async resolve(schema: JsonSchema, base: string, signal?: AbortSignal): Promise<JsonSchema> {
    const lone = Object.keys(schema).length === 1 && schema.$ref && new URL(schema.$ref, base);
    if (lone && !lone.hash) {
      base = lone.href.split('#')[0];
      schema = await this.load(base, signal);
    }

    const places = new Map<string, string>();
    const pending: string[] = [];
    const adopt = (document: JsonSchema, url: string, place: string): JsonSchema => {
      const id = new URL(typeof document.$id === 'string' ? document.$id : '', url).href.split('#')[0];
      places.set(url, place).set(id, place);
      const rewrite = (node: JsonSchema): JsonSchema => {
        const { $id, ...copy } = mapSubschemas(node, rewrite);
        if (typeof copy.$ref !== 'string') return copy;
        const [path, fragment = ''] = copy.$ref.split('#');
        const target = path ? new URL(path, url).href : url;
        if (!places.has(target)) places.set(target, `/$defs/_${pending.push(target)}`);
        const isAnchor = /^[^/]/.test(fragment);
        return { ...copy, $ref: `#${isAnchor ? '' : places.get(target)}${fragment}` };
      };
      return rewrite(document);
    };

    const whole = adopt(schema, base, '');
    for (const [index, url] of pending.entries()) {
      if (index === MAX_DOCUMENTS) throw new RangeError(`${base} refers to more than ${MAX_DOCUMENTS} schemas.`);
      const { $schema, ...part } = adopt(await this.load(url, signal), url, `/$defs/_${index + 1}`);
      whole.$defs = { ...whole.$defs, [`_${index + 1}`]: part };
    }
    return whole;
  }

  private async load(url: string, signal?: AbortSignal): Promise<JsonSchema> {
    signal?.throwIfAborted();
    const load = this.loads.get(url) ?? { schema: this.fetch(url, signal), signal };
    this.loads.set(url, load);
    try {
      return await abortable(load.schema, signal);
    } catch (error) {
      const gaveUpWaiting = signal?.aborted && load.signal !== signal;
      if (!gaveUpWaiting && this.loads.get(url) === load) this.loads.delete(url);
      // Callers share one request, but one's abort is not another's failure.
      if (load.signal?.aborted) return this.load(url, signal);
      throw error;
    }
  }

  private async fetch(url: string, signal?: AbortSignal): Promise<JsonSchema> {
    const accept = `${MEDIA_TYPES.schema}, ${MEDIA_TYPES.json};q=0.9`;
    const response = await this.send({ url, headers: { accept } }, { signal });
    if (!response.ok) throw await problemFrom(response);
    const schema = await readJson(response);
    if (typeof schema === 'boolean') return schema ? {} : { not: {} };
    if (!isRecord(schema)) throw new InvalidResponseError(`${url} is not a JSON Schema.`, response);
    return schema;
  }
}

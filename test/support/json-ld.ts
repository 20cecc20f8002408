import { createRequire } from 'node:module';
import type { Api } from './start.js';

const jsonld = createRequire(import.meta.url)('jsonld');

/** Expands a document with the `jsonld` processor, which may load contexts only from the server under test. */
export async function expand(api: Pick<Api, 'get'>, document: object, options: object = {}): Promise<any> {
  const documentLoader = async (url: string) => ({ documentUrl: url, document: (await api.get(url)).json });
  const [node] = await jsonld.expand(document, { documentLoader, ...options });
  return node;
}

export const MAX_DOCUMENT_MEGABYTES = 100;
const MAX_OTHER_MEGABYTES = 10;

/** As `response.text()`, but a body that goes on and on cannot fill the memory. */
export async function textOf(response: Response, megabytes: number): Promise<string> {
  // Not every stand-in for `fetch` gives a web stream.
  const reader = response.body?.getReader?.();
  if (!reader) return response.text();
  const chunks: BlobPart[] = [];
  for (let size = 0, chunk; (chunk = (await reader.read()).value); chunks.push(chunk)) {
    if ((size += chunk.length) > megabytes * 1e6) {
      void reader.cancel();
      throw new RangeError(`${response.url} sends more than ${megabytes} MB.`);
    }
  }
  return new Blob(chunks).text();
}

/** A schema or a problem. Undefined when it is not JSON, or too large. */
export const readJson = (response: Response): Promise<unknown> =>
  textOf(response, MAX_OTHER_MEGABYTES)
    .then(JSON.parse)
    .catch(() => undefined);

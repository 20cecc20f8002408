import { documentLinks } from '../client/internal.js';
import { asSnapshot, readFrozenVersion } from '../schema/versions/index.js';
import { SNAPSHOT_REL, type Snapshot } from '../wire/index.js';
import type { HttpOptions } from './http.js';
import { askForJson, openSite } from './site.js';

/** `halyard freeze` writes a file for each schema and context. */
const MAX_FILES = 20_000;

/** The version that is running at `url`, an API's root. */
export async function fetchSnapshot(url: string, options: HttpOptions): Promise<Snapshot> {
  const site = await openSite(url, options);
  const [link] = documentLinks(site.root.json)?.get(SNAPSHOT_REL) ?? [];
  const location = link && site.locate(link.href, site.root.url);
  if (!location) throw new Error(`${url} has no "${SNAPSHOT_REL}" link. Is it the root of a Halyard API?`);
  const snapshot = asSnapshot((await askForJson(site.ask, location)).json, location);
  if (Object.keys(snapshot.schemas).length + Object.keys(snapshot.contexts).length > MAX_FILES) {
    throw new Error(`${location} has more than ${MAX_FILES} schemas and contexts.`);
  }
  return snapshot;
}

export const isUrl = (source: string): boolean => /^[\w+.-]{2,}:(\/\/|\d)/.test(source);

/** `source` is an API's root, or a frozen version's folder. */
export const openSnapshot = async (source: string, options: HttpOptions): Promise<Snapshot> =>
  isUrl(source) ? fetchSnapshot(source, options) : readFrozenVersion(source);

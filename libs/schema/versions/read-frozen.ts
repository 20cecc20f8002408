import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { semver } from '../../on-demand/index.cjs';
import { isRecord, SNAPSHOT_FORMAT, type Snapshot } from '../../wire/index.js';
import type { JsonObject } from './json.js';
import { contextFile, INDEX_FILE, schemaFile } from './layout.js';
import { asIndex, isVersion } from './snapshot-shape.js';

/** Every version in the folder that `halyard freeze` wrote, oldest first. */
export function readFrozenVersions(folder: string): Snapshot[] {
  requireFolder(folder);
  if (isVersion(basename(resolve(folder))) && existsSync(join(folder, INDEX_FILE))) {
    throw new Error(`${folder} is one frozen version. Name the folder above it, which holds them all.`);
  }
  return versionFolders(folder)
    .map((name) => readFrozenVersion(join(folder, name)))
    .sort((one, other) => semver().compareBuild(one.version, other.version));
}

export function readFrozenVersion(folder: string): Snapshot {
  requireFolder(folder);
  const indexFile = join(folder, INDEX_FILE);
  const [inside] = existsSync(indexFile) ? [] : versionFolders(folder);
  if (inside) throw new Error(`${folder} holds frozen versions. Name one of them, such as ${join(folder, inside)}.`);

  const { format, generation, version, schemas, rels, contexts, readability } = asIndex(readJson(indexFile), indexFile);
  if (version !== basename(resolve(folder))) {
    throw new Error(`${folder} holds version ${version}. A frozen version's folder must have that version's name.`);
  }
  const read = (file: string): JsonObject => readJson(join(folder, file));
  return {
    format: SNAPSHOT_FORMAT,
    // The snapshot is served as immutable, so one from a folder of format 1 gains no member.
    ...(format > 1 && { generation }),
    version,
    schemas: Object.fromEntries(
      Object.entries(schemas).map(([name, direction]) => [name, { direction, schema: read(schemaFile(name)) }]),
    ),
    rels,
    contexts: Object.fromEntries(contexts.map((name) => [name, read(contextFile(name))])),
    ...(readability && { readability }),
  };
}

/** A version that lost its index, or was renamed, counts: passing over it would silently stop serving it. */
const versionFolders = (folder: string): string[] =>
  readdirSync(folder).filter(
    (name) => isVersion(name) || (!name.startsWith('.') && existsSync(join(folder, name, INDEX_FILE))),
  );

function requireFolder(folder: string): void {
  if (!existsSync(folder)) throw new Error(`The folder ${resolve(folder)} does not exist.`);
  if (!statSync(folder).isDirectory()) throw new Error(`${resolve(folder)} is a file, not a folder.`);
}

function readJson(file: string): JsonObject {
  const unusable = (why: string): Error => new Error(`${file} ${why}. Restore it from version control.`);
  if (!existsSync(file)) throw unusable('is missing');
  let value: unknown;
  try {
    value = JSON.parse(decode(readFileSync(file)));
  } catch (error) {
    throw unusable(`cannot be read as JSON (${(error as Error).message.replace(/\s+/g, ' ')})`);
  }
  if (!isRecord(value)) throw unusable('does not hold a JSON object');
  return value;
}

/** Drops a byte order mark. Windows PowerShell writes UTF-16. */
function decode(bytes: Buffer): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Snapshot } from '../../wire/index.js';
import { contradictions } from './contradictions.js';
import { generationOf } from './generation.js';
import { contextFile, FOLDER_FORMAT, INDEX_FILE, schemaFile } from './layout.js';
import { unlimited } from './limit.js';
import { readFrozenVersion } from './read-frozen.js';
import { asSnapshot, type Index } from './snapshot-shape.js';

export interface Freezing {
  outcome: 'frozen' | 'unchanged' | 'refused';
  version: string;
  folder: string;
  /** Of the schema generator that wrote what the folder holds. */
  generation: number;
  /** Why it was refused. */
  contradictions: string[];
}

/** Writes `parent/<version>/`, whole or not at all, and never changes one that exists. */
export function freezeVersion(snapshot: Snapshot, parent: string, limit = unlimited): Freezing {
  const { version } = asSnapshot(snapshot, 'The snapshot');
  const folder = join(parent, version);
  if (!existsSync(folder) && create(folder, filesOf(snapshot))) {
    return { outcome: 'frozen', version, folder, generation: generationOf(snapshot), contradictions: [] };
  }
  const frozen = readFrozenVersion(folder);
  const found = limit(() => contradictions(frozen, snapshot));
  const outcome = found.length > 0 ? 'refused' : 'unchanged';
  return { outcome, version, folder, generation: generationOf(frozen), contradictions: found };
}

function filesOf(snapshot: Snapshot): [string, object][] {
  const { version, schemas, rels, contexts, readability } = snapshot;
  const names = Object.keys(schemas).sort();
  const index: Index = {
    format: FOLDER_FORMAT,
    // The API's, which need not run the same release as this command.
    generation: generationOf(snapshot),
    version,
    schemas: Object.fromEntries(names.map((name) => [name, schemas[name].direction])),
    contexts: Object.keys(contexts).sort(),
    rels,
    readability,
  };
  const files: [string, object][] = [
    [INDEX_FILE, index],
    ...names.map((name): [string, object] => [schemaFile(name), schemas[name].schema]),
    ...index.contexts.map((name): [string, object] => [contextFile(name), contexts[name]]),
  ];
  const taken = new Map<string, string>();
  for (const [file] of files) {
    const twin = taken.get(file.toLowerCase());
    if (twin) throw new Error(`${twin} and ${file} would be one file on macOS and Windows. Rename one of the two.`);
    taken.set(file.toLowerCase(), file);
  }
  return files;
}

/** False if another process created the folder meanwhile. */
function create(folder: string, files: [string, object][]): boolean {
  // Readers pass over names that start with a dot, so what a killed process leaves does no harm.
  const draft = join(dirname(folder), `.freezing-${randomUUID()}`);
  try {
    for (const [file, content] of files) {
      mkdirSync(dirname(join(draft, file)), { recursive: true });
      writeFileSync(join(draft, file), `${JSON.stringify(content, null, 2)}\n`, { flush: true });
    }
    renameSync(draft, folder);
    return true;
  } catch (error) {
    if (existsSync(folder)) return false;
    throw new Error(`Cannot write ${folder}: ${(error as Error).message}.`, { cause: error });
  } finally {
    if (existsSync(draft)) rmSync(draft, { recursive: true });
  }
}

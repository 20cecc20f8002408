import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isUrl, openSnapshot } from '../fetch-snapshot.js';
import { typesModule } from '../types/module.js';
import type { Command } from './command.js';

const WORDING = {
  written: (file: string) => `Wrote the types to ${file}.`,
  unchanged: (file: string) => `${file} is up to date.`,
  stale: (file: string) => `${file} is stale. Run this command without --check.`,
  missing: (file: string) => `${file} does not exist. Run this command without --check.`,
};

/** As it was written, before Git or an editor changed its line ends or added a byte order mark. */
function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').replace(/^\ufeff|\r(?=\n)/g, '');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`Cannot read ${file}: ${(error as Error).message}`, { cause: error });
  }
}

function settle(file: string, text: string, isCheck: boolean): keyof typeof WORDING {
  const before = textOf(file);
  if (before === text) return 'unchanged';
  if (isCheck) return before === undefined ? 'missing' : 'stale';
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${(error as Error).message}`, { cause: error });
  }
  return 'written';
}

export const types: Command = {
  operands: ['SOURCE'],
  summary: 'Print the TypeScript types of an API, for createClient<Api>.',
  details: ["SOURCE is the root URL of a Halyard API, or a frozen version's folder, such as schemas/1.0.0."],
  flags: {
    out: { type: 'string', value: 'FILE', help: 'Write them to this file.' },
    check: { type: 'boolean', help: 'Write nothing, and exit 1 if the file of --out is stale.' },
  },
  async run([source], http, { out, check }) {
    if (out === '') throw new Error('--out takes the name of a file.');
    if (check && out === undefined) throw new Error('--check needs --out FILE, the file to compare.');

    const snapshot = await openSnapshot(source, http);
    const lines = await typesModule(snapshot, isUrl(source) ? new URL(source).pathname : undefined);
    const text = `${lines.join('\n')}\n`;
    const { version } = snapshot;
    if (typeof out !== 'string') return { failed: false, lines, result: { version, types: text } };

    const outcome = settle(out, text, check === true);
    const failed = outcome === 'stale' || outcome === 'missing';
    return { failed, lines: [WORDING[outcome](out)], result: { version, file: out, outcome } };
  },
};

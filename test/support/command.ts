// Runs the built `halyard` command, as a user would. `npm test` builds it first.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));

export const start = (...args: string[]): ChildProcess => spawn(bin.halyard, args);

export async function finish(child: ChildProcess): Promise<{ status: number; stdout: string; stderr: string }> {
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const [status] = await once(child, 'close');
  return { status, ...output };
}

export const halyard = (...args: string[]) => finish(start(...args));

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

export function scratchFolder(): string {
  folders.push(mkdtempSync(join(tmpdir(), 'halyard-')));
  return folders.at(-1);
}

// A front end's folder, with types from the built `halyard types` and the built client.
import { spawn } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { finish, halyard } from './command.js';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

const compilerOptions = { strict: true, module: 'nodenext', target: 'ES2023', jsx: 'react-jsx', types: [] };

/** `files` are copied from test/client/typed, to lie beside the generated `api.ts`. */
export async function typedProject(source: string, files: string[] = []): Promise<string> {
  // Below the project, so that its files find the package by name.
  mkdirSync('.scratch', { recursive: true });
  const folder = mkdtempSync('.scratch/typed-');
  folders.push(folder);
  expect(await halyard('types', source, '--out', join(folder, 'api.ts'))).toMatchObject({ status: 0, stderr: '' });
  for (const file of files) copyFileSync(join('test/client/typed', file), join(folder, file));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  return folder;
}

/** Compiles the folder, and gives the errors, each as `file(line,column): error…` with its further lines. */
export async function compile(folder: string): Promise<string[]> {
  const tsc = join(process.cwd(), 'node_modules/typescript/bin/tsc');
  const { stdout, stderr } = await finish(spawn(process.execPath, [tsc, '--pretty', 'false'], { cwd: folder }));
  return (stdout + stderr).split(/\n(?! )/).filter(Boolean);
}

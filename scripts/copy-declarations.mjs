import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const RELATIVE_IMPORT = /(?:from |import\(?) ?['"](\.[^'"]*)\.js['"]/g;

/** Copies the declarations of these modules, and of all that they refer to. No user can reach the others. */
export function copyDeclarations(modules, from, to) {
  const reached = new Set(modules);
  for (const module of reached) {
    const file = `${module}.d.ts`;
    for (const [, path] of readFileSync(join(from, file), 'utf8').matchAll(RELATIVE_IMPORT))
      reached.add(join(dirname(module), path));
    cpSync(join(from, file), join(to, file));
  }
}

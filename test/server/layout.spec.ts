import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const sourcesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.spec)\.ts$/.test(name))
    .map((name) => join(folder, name));

const importsOf = (file: string) =>
  [...readFileSync(file, 'utf8').matchAll(/from '(\.[^']*)\.js'/g)].map(
    ([, path]) => `${join(dirname(file), path)}.ts`,
  );

it('imports in no circle within the server, not even for types', () => {
  const remaining = new Map(sourcesIn('libs/server').map((file) => [file, importsOf(file)]));
  const isLeaf = ([, imports]: [string, string[]]) => !imports.some((file) => remaining.has(file));
  for (let leaf; (leaf = [...remaining].find(isLeaf));) remaining.delete(leaf[0]);
  expect([...remaining.keys()]).toEqual([]);
});

it.each([
  ['json-api', /json.?api/i],
  ['json-ld', /json-ld|jsonLd/],
  ['hal-forms', /hal.?forms/i],
])('names %s outside its folder only in the option and the registry', (folder, name) => {
  const code = (file: string) => readFileSync(file, 'utf8').replace(/\/\*[^]*?\*\/|\/\/ .*/g, '');
  const naming = sourcesIn('libs/server').filter(
    (file) => !file.includes(`/formats/${folder}/`) && name.test(code(file)),
  );
  expect(naming.sort()).toEqual(['libs/server/api/module-options.ts', 'libs/server/formats/registry.ts']);
});

// Bundles the explorer's browser code into a module of strings, so that serving it needs no file system.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const BUNDLE = join('libs', 'explorer', 'bundle.ts');

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`libs/explorer/app/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    legalComments: 'none',
    target: ['chrome119', 'firefox124', 'safari17.4'],
    define: { 'process.env.NODE_ENV': '"production"' },
    logLevel: 'warning',
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return outputFiles[0].text + licences(Object.keys(inputs).filter((file) => inputs[file].bytesInOutput));
}

/** The licence of each package that has code in the bundle, as one closing comment. */
function licences(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    const text = file ? readFileSync(join(folder, file), 'utf8').trim() : `${license}, by ${author?.name ?? author}`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version}`]);
  }
  const notices = [...packagesByText].map(([text, names]) => `${names.join(', ')}\n\n${text}`).join('\n\n---\n\n');
  return notices && `/*! Bundled packages and their licences:\n\n${notices.replaceAll('*/', '* /')}\n*/\n`;
}

function declaration(variable, extension, type, body) {
  const name = `explorer-${createHash('sha256').update(body).digest('hex').slice(0, 12)}.${extension}`;
  return `export const ${variable}: Asset = ${JSON.stringify({ name, type, body })};`;
}

export async function buildExplorer() {
  const [script, stylesheet] = await Promise.all([bundle('main.tsx'), bundle('styles/index.css')]);
  const lines = [
    '// Written by scripts/build-explorer.mjs from app/.',
    'interface Asset { name: string; type: string; body: string }',
    declaration('script', 'js', 'text/javascript', script),
    declaration('stylesheet', 'css', 'text/css', stylesheet),
  ];
  writeFileSync(BUNDLE, `${lines.join('\n')}\n`);
}

// Bundles the explorer's browser code into a module of strings, so that serving it needs no file system.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licencesOf } from './licences.mjs';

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
  return outputFiles[0].text + licencesOf(metafile);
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

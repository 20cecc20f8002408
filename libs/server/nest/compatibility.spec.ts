import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';

const contents = `
  import 'reflect-metadata';
  import { Module } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  import { HalModule } from './libs/server/index.ts';
  class App {}
  Module({ imports: [HalModule.forRoot()] })(App);
  const app = await NestFactory.create(App, { logger: false, abortOnError: false });
  console.log(await app.init().then(() => 'started', (error) => error.message));`;
const stdin = { contents, resolveDir: process.cwd() };
const [{ text }] = buildSync({
  stdin,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  write: false,
}).outputFiles;

const moduleOf = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;

/** Starts an application on a Nest whose source has these words renamed as it loads. */
function startWithRenamed(...words: string[]): string {
  const hook = `export async function load(url, context, next) {
    const loaded = await next(url, context);
    if (!url.includes('/@nestjs/') || loaded.format !== 'module') return loaded;
    const rename = (source, word) => source.replaceAll(word, word + 'Renamed');
    return { ...loaded, source: ${JSON.stringify(words)}.reduce(rename, String(loaded.source)) };
  }`;
  const register = `import { register } from 'node:module'; register(${JSON.stringify(moduleOf(hook))});`;
  return execFileSync(process.execPath, ['--import', moduleOf(register), '--input-type=module'], {
    input: text,
  }).toString();
}

it('starts on a Nest whose private members are where they were', () => {
  expect(startWithRenamed('nothingOfNests')).toBe('started\n');
});

it('names each private member that has moved, and does not start', () => {
  const message = startWithRenamed(
    'validatorOptions',
    'isTransformEnabled',
    'enumType',
    'defaultOptions',
    'isDetailedOutputDisabled',
  );
  expect(message.match(/\w+(\.\w+)+/g)).toEqual([
    'ValidationPipe.validatorOptions.whitelist',
    'ValidationPipe.isTransformEnabled',
    'ValidationPipe.isDetailedOutputDisabled',
    'ParseEnumPipe.enumType',
    'ParseArrayPipe.validationPipe.validatorOptions.whitelist',
    'ClassSerializerInterceptor.defaultOptions.version',
  ]);
});

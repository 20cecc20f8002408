// Runs the built shop, as `npm start` does. `npm test` builds the library that it imports.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { promisify } from 'node:util';
import { finish } from './command.js';

export const buildShop = () => promisify(execFile)(process.execPath, ['node_modules/@nestjs/cli/bin/nest.js', 'build']);

const children: ChildProcess[] = [];
afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));

function launch(script: string, args: string[], env: Record<string, string>): ChildProcess {
  // Not the real environment: a developer's own DATABASE_URL must stay out of the tests.
  children.push(spawn(process.execPath, [`build/${script}.js`, ...args], { env: { PORT: '0', ...env } }));
  return children.at(-1);
}

export const runToEnd = (script: string, args: string[], env: Record<string, string>) =>
  finish(launch(script, args, env));

/** Resolves when the shop has printed its URL. It is killed when the test ends. */
export async function spawnShop(env: Record<string, string> = {}) {
  const child = launch('main', [], env);
  const ended = finish(child);
  let printed = '';
  const origin = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const url = /open at (http:\S+)\/\n/.exec((printed += text))?.[1];
      if (url) resolve(url);
    });
    ended.then(({ stdout, stderr }) => reject(new Error(`The shop ended:\n${stdout}${stderr}`)));
  });

  async function call(method: string, path: string, headers: Record<string, string> = {}, body?: object) {
    const response = await fetch(origin + path, {
      method,
      headers: { ...headers, ...(body && { 'content-type': 'application/json' }) },
      body: body && JSON.stringify(body),
    });
    return { status: response.status, etag: response.headers.get('etag'), json: (await response.json()) as any };
  }
  return { child, origin, printed, ended, call };
}

export type ShopProcess = Awaited<ReturnType<typeof spawnShop>>;

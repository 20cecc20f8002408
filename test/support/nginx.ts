import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

// Debian keeps /usr/sbin off an ordinary user's PATH.
const program = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'nginx'))
  .find((file) => existsSync(file));

/** Skips its tests, and says so, where there is no nginx to start. */
export function describeWithNginx(name: string, tests: () => void): void {
  if (program) return describe(name, tests);
  process.stderr.write(`Skipped, because nginx is not on PATH: ${name}\n`);
  describe.skip(name, tests);
}

// One process and no path outside its own folder, so that any user can run it.
const configuration = (port: number, upstream: string) => `
  daemon off;
  master_process off;
  pid nginx.pid;
  error_log stderr;
  events {}
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'].map((use) => `${use}_temp_path ${use};`).join(' ')}
    gzip on;
    gzip_types application/hal+json;
    server {
      listen 127.0.0.1:${port};
      location / {
        proxy_pass ${upstream};
        proxy_set_header Host $http_host;
      }
    }
  }`;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

const stops: (() => Promise<void>)[] = [];
afterAll(() => Promise.all(stops.splice(0).map((stop) => stop())));

/** The origin of a new nginx that gzips what `upstream` answers. It is stopped when the test file ends. */
export async function gzippingProxy(upstream: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'halyard-nginx-'));
  const port = await freePort();
  writeFileSync(join(folder, 'nginx.conf'), configuration(port, upstream));

  const nginx = spawn(program, ['-p', folder, '-c', 'nginx.conf'], { stdio: ['ignore', 'ignore', 'pipe'] });
  const complaints = nginx.stderr.toArray();
  const closed = once(nginx, 'close');
  stops.push(async () => {
    nginx.kill();
    await closed;
    rmSync(folder, { recursive: true });
  });

  // nginx writes this file once it listens.
  while (!existsSync(join(folder, 'nginx.pid'))) {
    if (nginx.exitCode !== null || nginx.signalCode) throw new Error(`nginx ended: ${(await complaints).join('')}`);
    await sleep(10);
  }
  return `http://127.0.0.1:${port}`;
}

import { randomUUID } from 'node:crypto';
import { request as httpRequest } from 'node:http';
import { Module, type INestApplication, type ModuleMetadata, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { HalModule, type HalModuleOptions } from 'nestjs-halyard';
import { ADDITIONS, CACHE_KEY } from './additions.js';

export const platforms = ['express', 'fastify'] as const;
type Addition = keyof typeof ADDITIONS;
export type Platform = `${(typeof platforms)[number]}${'' | ` with ${Addition}`}`;

/** Both platforms, bare and beside each addition that should change nothing. */
export const surroundings: Platform[] = [
  ...platforms,
  ...(Object.keys(ADDITIONS) as Addition[]).map(
    (addition, index) => `${platforms[index % 2]} with ${addition}` as const,
  ),
];

export interface Answer {
  status: number;
  /** Without its parameters. */
  type: string | undefined;
  headers: Record<string, string>;
  text: string;
  json: any;
}

export interface Setup extends ModuleMetadata {
  /** `false` leaves `HalModule.forRoot` out. Responses are checked against their schemas unless this says otherwise. */
  hal?: HalModuleOptions | false;
  /** Runs where `main.ts` would: before the application listens. */
  prepare?: (app: INestApplication) => unknown;
  nest?: NestApplicationOptions;
  trustProxy?: boolean;
  /** Options for Fastify itself. */
  fastify?: object;
  /** An Express application for Nest to use. */
  express?: object;
}

export type Api = Awaited<ReturnType<typeof start>>;

const running: INestApplication[] = [];
afterAll(() => Promise.all(running.splice(0).map((app) => app.close())));

/** Unlike `fetch`, this sends exactly the headers and the path that it is given. */
function send(origin: string, method: string, url: string, body: unknown, given: Record<string, string>) {
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  const bytes = body === undefined ? undefined : Buffer.from(isRaw ? (body as string) : JSON.stringify(body));
  const ofBody = bytes && { 'content-type': 'application/json', 'content-length': String(bytes.length) };
  const path = url.startsWith(origin) ? url.slice(origin.length) || '/' : url;
  if (!path.startsWith('/')) throw new Error(`${url} leaves the server under test`);

  return new Promise<Answer>((resolve, reject) => {
    const request = httpRequest(origin, { method, path, headers: { ...ofBody, ...given } }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      const headers = Object.fromEntries(Object.entries(response.headers).map(([name, value]) => [name, `${value}`]));
      const type = headers['content-type']?.split(';')[0];
      resolve({
        status: response.statusCode!,
        type,
        headers,
        text,
        json: text && type?.endsWith('json') ? JSON.parse(text) : undefined,
      });
    });
    request.on('error', reject).end(bytes);
  });
}

/** Starts an application on a free port. It is closed when the test file ends. */
export async function start(
  where: Platform,
  { hal = {}, prepare, nest, trustProxy = false, fastify, express, ...metadata }: Setup,
) {
  const [platform, addition] = where.split(' with ') as [string, Addition?];
  const halModule = hal ? [HalModule.forRoot({ checkResponses: true, ...hal })] : [];
  @Module({ ...metadata, imports: [...halModule, ...(metadata.imports ?? [])] })
  class App {}

  // Nest has one logger for the process, so these fill until the next application starts.
  const logs = { log: [] as string[], warn: [] as string[], error: [] as string[] };
  const into = (lines: string[]) => (message: any) => void lines.push(message?.message ?? String(message));
  const logger = { log: into(logs.log), warn: into(logs.warn), error: into(logs.error) };
  const options = { logger, abortOnError: false, forceCloseConnections: true, ...nest };
  const app =
    platform === 'fastify'
      ? await NestFactory.create(App, new FastifyAdapter({ trustProxy, ...fastify }), options)
      : await NestFactory.create(App, new ExpressAdapter(express), options);
  running.push(app);
  if (platform === 'express') app.getHttpAdapter().getInstance().set('trust proxy', trustProxy);
  await prepare?.(app);
  if (addition) ADDITIONS[addition](app);
  await app.listen(0, '127.0.0.1');
  const origin = await app.getUrl();

  /** A string or a Buffer is sent as it is; anything else as JSON. */
  const call = (method: string, url: string, body?: unknown, headers: Record<string, string> = {}) =>
    send(origin, method, url, body, headers);
  async function get(url: string, headers?: Record<string, string>) {
    if (addition !== 'a cache') return call('GET', url, undefined, headers);
    const keyed = { ...headers, [CACHE_KEY]: randomUUID() };
    const [miss, hit] = [await call('GET', url, undefined, keyed), await call('GET', url, undefined, keyed)];
    expect([hit.status, hit.text, hit.headers.etag]).toEqual([miss.status, miss.text, miss.headers.etag]);
    return miss;
  }
  return { app, origin, logs, call, get };
}

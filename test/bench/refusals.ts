import { BadRequestException, Module, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter, type NestExpressApplication } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { HalModule } from 'nestjs-halyard';
import { printTable } from './harness.js';
import { Crates, Loads } from './refusal-routes.js';
import { SHAPES, type Shape } from './refusal-shapes.js';

const PIPES: Record<string, ValidationPipeOptions | undefined> = {
  'no pipe': undefined,
  'a bare pipe': {},
  forbidding: { whitelist: true, forbidNonWhitelisted: true, transform: true },
  'own factory': { whitelist: true, exceptionFactory: (errors) => new BadRequestException(errors) },
};

async function serve(platform: string, pipe: ValidationPipeOptions | undefined): Promise<NestExpressApplication> {
  @Module({ imports: [HalModule.forRoot({ formats: ['json-api'] })], controllers: [Crates, Loads] })
  class App {}

  const adapter = platform === 'fastify' ? new FastifyAdapter() : new ExpressAdapter();
  const app = await NestFactory.create<NestExpressApplication>(App, adapter, { logger: false });
  if (platform === 'express') app.useBodyParser('json', { limit: '1mb' });
  if (pipe) app.useGlobalPipes(new ValidationPipe(pipe));
  await app.listen(0, '127.0.0.1');
  return app;
}

/** The least CPU time of some rounds, in milliseconds, and the status if it is not 400. */
async function cost(origin: string, { path, type, text }: Shape, count: number, rounds: number): Promise<string> {
  const sent = text(count);
  const [url, request] =
    type === 'query' ? [`${path}?${sent}`, {}] : [path, { body: sent, headers: { 'content-type': type } }];
  let [least, status] = [Infinity, 0];
  for (let round = 0; round < rounds; round++) {
    const before = process.cpuUsage();
    // A kept connection would time out behind a slow shape.
    const headers = { ...request.headers, connection: 'close' };
    const response = await fetch(origin + url, { ...request, method: 'POST', headers });
    await response.arrayBuffer();
    const { user, system } = process.cpuUsage(before);
    [least, status] = [Math.min(least, (user + system) / 1000), response.status];
  }
  return `${least.toFixed()}${status === 400 ? '' : ` (${status})`}`;
}

/** The client runs in the same process, and its few milliseconds are in the figures. */
export async function measureRefusals(platform: string, rounds: number, only = ''): Promise<void> {
  const shapes = SHAPES.filter(({ name }) => new RegExp(only).test(name));
  const rows = shapes.map(({ name, text, count }) => [name, (text(count).length / 1000).toFixed()]);
  for (const pipe of Object.values(PIPES)) {
    const app = await serve(platform, pipe);
    const origin = await app.getUrl();
    for (const [index, shape] of shapes.entries()) {
      const tenth = await cost(origin, shape, Math.round(shape.count / 10), rounds);
      rows[index].push(`${tenth} → ${await cost(origin, shape, shape.count, rounds)}`);
    }
    await app.close();
  }
  printTable(`CPU per refusal on ${platform} in ms, at a tenth of the size and in full: least of ${rounds} rounds`, [
    ['', 'kB', ...Object.keys(PIPES)],
    ...rows,
  ]);
}

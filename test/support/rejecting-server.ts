// Asks itself for results that hold a rejecting promise, and prints the statuses.
import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, HttpCode, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Expose } from 'class-transformer';
import { concatMap } from 'rxjs';
import { Action, Embedded, Hal, HalModule, Self } from '../../libs/server/index.js';

const [platform, kind] = process.argv.slice(2);
const broken = () => sleep(1).then(() => Promise.reject(new Error('The scale is broken')));

class Parcel {
  @Expose() id!: number;
  @Expose() weight!: unknown;
  @Embedded(() => Parcel) inner!: unknown;
}

const CASES: Record<string, [request: string, result: () => unknown]> = {
  'beside a slower one': ['GET /1', () => ({ id: 1, weight: sleep(20, 1), inner: broken() })],
  'from a getter': [
    'GET /1',
    () => ({
      id: 1,
      weight: sleep(20, 1),
      get inner() {
        return { id: 2, weight: broken() };
      },
    }),
  ],
  'in a nested value': ['GET /1', () => ({ id: 1, weight: { gross: sleep(20, 1), net: [broken()] } })],
  'in a promised embed, behind a slow allow': [
    'GET /1',
    () => ({ id: 1, inner: sleep(1).then(() => ({ id: 2, slow: true, weight: broken() })) }),
  ],
  'in an item that waits its turn': [
    'GET /',
    () => [
      { id: 1, weight: sleep(20, 1) },
      { id: 2, weight: broken() },
    ],
  ],
  'in an item after a wrong one': ['GET /', () => ['wrong', { id: 2, weight: broken() }]],
  'behind a slow allow': ['GET /1', () => ({ id: 1, slow: true, weight: broken() })],
  'in a resource that allow refuses': ['GET /1', () => ({ id: 1, refused: true, weight: broken() })],
  'in an embed that allow refuses': ['GET /1', () => ({ id: 1, inner: { id: 2, refused: true, weight: broken() } })],
  'in a resource that an action loads': ['POST /1/ship', () => ({ id: 1, weight: broken() })],
  'under a status with no body': ['POST /', () => ({ id: 1, weight: broken() })],
};

let result: () => unknown;

@Hal(Parcel)
@Controller('parcels')
class Parcels {
  @Get() findAll() {
    return result();
  }
  @Post() @HttpCode(204) create() {
    return result();
  }
  @Get(':id') @Self({ allow: ({ resource }) => (resource.slow ? sleep(20, true) : !resource.refused) }) findOne() {
    return result();
  }
  @Post(':id/ship')
  @Action({ when: () => true, body: { type: 'object' }, payload: () => ({ weight: broken() }) })
  ship() {}
}

@Module({ imports: [HalModule.forRoot({ limits: { concurrency: 1 } })], controllers: [Parcels] })
class App {}

const options = { logger: false as const };
const app = await (platform === 'fastify'
  ? NestFactory.create(App, new FastifyAdapter(), options)
  : NestFactory.create(App, options));
if (kind === 'intercepted')
  app.useGlobalInterceptors({
    intercept: (_context, next) => next.handle().pipe(concatMap((value) => sleep(10, value))),
  });
await app.listen(0, '127.0.0.1');

const statuses: Record<string, number> = {};
for (const [name, [request, make]] of Object.entries(CASES)) {
  const [method, path] = request.split(' ');
  result = make;
  statuses[name] = (await fetch(`${await app.getUrl()}/parcels${path.replace(/\/$/, '')}`, { method })).status;
  await sleep(30);
}
console.log(JSON.stringify(statuses));
await app.close();

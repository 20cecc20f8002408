// Runs on the oldest versions that the peer ranges allow, which scripts/test-package.mjs installs.
import 'reflect-metadata';
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Controller, Get, Module, type INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { HalModule } from 'nestjs-halyard';
import { checkApi } from 'nestjs-halyard/testing';
import { openWorkshop } from './workshop.js';

const FORM = 'application/x-www-form-urlencoded';

@Controller()
class Welcome {
  @Get() greet() {
    return { greeting: 'Welcome' };
  }
}

for (const Adapter of [ExpressAdapter, FastifyAdapter]) {
  for (const controllers of [[], [Welcome]]) {
    const isFree = controllers.length === 0;
    it(`has the root at a prefix that excludes ${isFree ? 'a free' : "the application's"} /, on ${Adapter.name}`, async () => {
      @Module({ imports: [HalModule.forRoot()], controllers })
      class Prefixed {}
      const app = await NestFactory.create(Prefixed, new Adapter(), { logger: ['error'], abortOnError: false });
      await app.setGlobalPrefix('api', { exclude: ['/'] }).listen(0, '127.0.0.1');
      try {
        const origin = await app.getUrl();
        const get = async (path: string): Promise<any> => (await fetch(origin + path)).json();
        const root = await get('/api');
        assert.equal(new URL(root._links.self.href, origin).pathname, '/api');
        assert.deepEqual(await get('/'), isFree ? root : { greeting: 'Welcome' });
      } finally {
        await app.close();
      }
    });
  }

  describe(`the workshop on ${Adapter.name}`, () => {
    let app: INestApplication;
    let origin: string;
    before(async () => {
      app = await openWorkshop(new Adapter());
      origin = await app.getUrl();
    });
    after(() => app.close());

    async function call(method: string, path: string, headers: Record<string, string> = {}, body?: string) {
      const response = await fetch(new URL(path, origin), { method, headers, body });
      const text = await response.text();
      return { status: response.status, headers: response.headers, text, json: text && JSON.parse(text) };
    }
    const as = (role: string) => ({ 'x-role': role });
    const post = (path: string, body: string, type = 'application/json', role = 'rigger') =>
      call('POST', path, { ...as(role), 'content-type': type }, body);
    const actionsOf = ({ _links }: any) => ['work', 'invoice', 'remind', 'remove'].filter((rel) => rel in _links);
    const placesOf = ({ errors }: any) => errors.map((error: any) => error.pointer ?? error.parameter).sort();

    it('offers each caller what the request-scoped policies and the link guard allow', async () => {
      const jobs = await Promise.all(['rigger', 'clerk', 'owner', 'guest'].map((it) => call('GET', '/jobs/1', as(it))));
      assert.deepEqual(
        jobs.map(({ json }) => actionsOf(json)),
        [['work'], ['invoice', 'remind'], ['remove'], []],
      );
      assert.equal(jobs[0].json._links.work.body.properties.hours.maximum, 5);
    });

    it('enforces them', async () => {
      assert.equal((await post('/jobs/1/work', '{"hours":1}', undefined, 'clerk')).status, 403);
      assert.deepEqual(placesOf((await post('/jobs/1/work', '{"hours":6}')).json), ['#/hours']);
      for (const [method, path, role] of [
        ['POST', '/jobs/1/invoice', 'clerk'],
        ['DELETE', '/jobs/1', 'owner'],
      ]) {
        assert.equal((await call(method, path, as('guest'))).status, 403);
        assert.ok((await call(method, path, as(role))).status < 300);
      }
    });

    it('serializes, behind an interceptor', async () => {
      const { headers, json, text } = await call('GET', '/jobs/1');
      assert.match(headers.get('content-type')!, /^application\/hal\+json/);
      assert.deepEqual([headers.get('x-stamp'), json.hours_left], ['seen', 5]);
      assert.doesNotMatch(text, /SECRET/);
    });

    it('gives each caller their own links on a cached result', async () => {
      const first = await call('GET', '/jobs', as('rigger'));
      const second = await call('GET', '/jobs', as('owner'));
      const [fresh, cached] = [first, second].map(({ json }) => json._embedded.item[0]);
      assert.equal(cached.hours_left, fresh.hours_left);
      assert.deepEqual([actionsOf(fresh), actionsOf(cached)], [['work'], ['remove']]);
      assert.doesNotMatch(second.text, /SECRET/);
    });

    for (const [type, body] of [
      ['application/json', '{"hours":2}'],
      ['application/hal+json', '{"hours":2}'],
      [FORM, 'hours=2'],
    ]) {
      it(`reads a body of ${type}`, async () => {
        const { json, text } = await post('/jobs/1/work', body, type);
        assert.equal(json.hours_left, 3, text);
      });
    }

    it("points at what the global ValidationPipe refuses, and describes the pipe's options", async () => {
      const { status, headers, json } = await post('/jobs', '{"hours":0,"parts":[{"name":"mast"},{"name":7}],"x":1}');
      assert.deepEqual([status, headers.get('content-type')], [400, 'application/problem+json']);
      assert.deepEqual([...new Set(placesOf(json))], ['#/hours', '#/parts/1/name', '#/x']);
      assert.equal((await call('GET', '/schemas/1.0.0/new-job.json')).json.additionalProperties, false);
    });

    it('describes the Parse pipes, and names the parameter that one refuses', async () => {
      const { parameters } = (await call('OPTIONS', '/jobs')).json.get;
      const { urgent, trade, boat } = Object.fromEntries(parameters.map(({ name, schema }: any) => [name, schema]));
      assert.deepEqual(
        [urgent.type, urgent.default, trade.enum, boat.format],
        ['boolean', false, ['sails', 'hulls'], 'uuid'],
      );
      for (const name of ['urgent', 'trade', 'boat']) {
        assert.deepEqual(placesOf((await call('GET', `/jobs?${name}=perhaps`)).json), [name]);
      }
      assert.equal((await call('GET', '/jobs/one')).status, 400);
      assert.equal((await call('GET', '/jobs/9')).status, 404);
    });

    it('answers OPTIONS for the caller, and 405 for a method that no route takes', async () => {
      assert.deepEqual(Object.keys((await call('OPTIONS', '/jobs/1', as('owner'))).json), ['get', 'delete']);
      assert.deepEqual(Object.keys((await call('OPTIONS', '/jobs/1', as('guest'))).json), ['get']);
      assert.equal((await call('PUT', '/jobs/1')).status, 405);
    });

    it('lets route middleware refuse', async () => {
      const sunday = { ...as('rigger'), 'x-day': 'sunday', 'content-type': 'application/hal+json' };
      assert.equal((await call('GET', '/jobs/1', sunday)).status, 503);
      assert.equal((await call('POST', '/jobs/1/work', sunday, '{"hours":2}')).status, 503);
    });

    it('leaves a preflight to CORS, and still answers a plain OPTIONS from that origin', async () => {
      const from = { origin: 'https://yard.example' };
      const preflight = await call('OPTIONS', '/jobs/1', { ...from, 'access-control-request-method': 'GET' });
      const plain = await call('OPTIONS', '/jobs/1', from);
      assert.deepEqual(
        [preflight, plain].map(({ status, headers }) => [status, headers.get('access-control-allow-origin')]),
        [
          [204, from.origin],
          [200, from.origin],
        ],
      );
    });

    it('gives the checker nothing to find', async () => {
      assert.deepEqual((await checkApi(origin, { headers: as('rigger') })).findings, []);
    });
  });
}

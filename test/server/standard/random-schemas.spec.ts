// Random zod schemas, against a running server. zod's own parser is the oracle for what is declared.
import { Body, Controller, Get, Post, ValidationPipe } from '@nestjs/common';
import fc from 'fast-check';
import { Action, Hal, Returns, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';
import { randomSchema, UNDECLARED, type Sample } from '../../support/random-zod.js';
import { validatorFor } from '../../support/schemas.js';
import { platforms, start } from '../../support/start.js';

const SEED = Number(process.env.SEED ?? 13);
const SCHEMAS = 60;
const VALUES = 12;

const named = <T extends object>(type: T, name: string): T => Object.defineProperty(type, 'name', { value: name });
const asJson = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (_, member) => (typeof member === 'bigint' ? `${member}` : member)));

function controllerFor({ schema }: Sample, index: number, state: { stored?: unknown; got?: unknown }) {
  const Thing = named(class extends SchemaType(z.object({ value: schema })) {}, `Thing${index}`);
  @Hal()
  @Controller(`things${index}`)
  class Things {
    @Get() @Returns(Thing) @Action({ rel: `read${index}` }) read() {
      return state.stored;
    }
    @Post() @Returns('nothing') @Action({ rel: `write${index}` }) write(@Body() body: object) {
      state.got = body;
    }
  }
  Reflect.defineMetadata('design:paramtypes', [Thing], Things.prototype, 'write');
  return named(Things, `Things${index}`);
}

describe.each(platforms)('random zod schemas on %s', (platform) => {
  const seed = SEED + platforms.indexOf(platform);
  const samples = fc.sample(randomSchema, { seed, numRuns: SCHEMAS });
  const state: { stored?: unknown; got?: unknown } = {};
  let api: Awaited<ReturnType<typeof start>>;
  const published = async (name: string) => validatorFor((await api.get(`/schemas/1.0.0/${name}.json`)).json);

  beforeAll(async () => {
    const pipe = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true });
    const controllers = samples.map((sample, index) => controllerFor(sample, index, state));
    api = await start(platform, { controllers, prepare: (app) => app.useGlobalPipes(pipe) });
  });

  it('publish a body that accepts what the server accepts, and no more unless it is loosened', async () => {
    const statuses = new Set<number>();
    for (const [index, { text, sent, isExact }] of samples.entries()) {
      const accepts = await published(`thing${index}-input`);
      for (const value of fc.sample(sent, { seed, numRuns: VALUES })) {
        const body = asJson({ value });
        const { status } = await api.call('POST', `/things${index}`, body);
        statuses.add(status);
        if (isExact || status !== 400) expect([text, body, accepts(body)]).toEqual([text, body, status === 204]);
      }
    }
    expect([...statuses].sort()).toEqual([204, 400]);
  });

  it('send what is declared, nothing else, and what their schema says', async () => {
    let decoys = 0;
    for (const [index, { text, schema, stored }] of samples.entries()) {
      const accepts = await published(`thing${index}`);
      for (const value of fc.sample(stored, { seed, numRuns: VALUES })) {
        state.stored = { value, [UNDECLARED]: 1 };
        const { status, json } = await api.get(`/things${index}`);
        const expected = asJson({ value: schema.parse(value) });
        decoys += Number(JSON.stringify(asJson({ value })) !== JSON.stringify(expected));
        expect([text, status, json.value, accepts(json)]).toEqual([text, 200, expected.value, true]);
        expect(json).not.toHaveProperty(UNDECLARED);
      }
    }
    expect(decoys).toBeGreaterThan(SCHEMAS);
    expect([api.logs.error, api.logs.warn.filter((line) => line.includes('branch'))]).toEqual([[], []]);
  });
});

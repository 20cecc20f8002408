import { Controller, Get, Param, Post } from '@nestjs/common';
import { Expose } from 'class-transformer';
import { IsArray } from 'class-validator';
import fc from 'fast-check';
import { Action, Embedded, Hal, Related } from 'nestjs-halyard';
import { start } from '../support/start.js';

class Knot {
  @Expose() id!: unknown;
  @Expose() value!: unknown;
  @Expose() open!: boolean;
  @Related('owner', () => Knot) ownerId!: unknown;
  @IsArray() @Related('peers', () => Knot) peerIds!: unknown[];
  @Embedded(() => [Knot]) next!: Knot[];
}

let knots: any[] = [];

@Hal(Knot, { links: ({ resource }) => ({ help: resource.open ? 'https://example.com/"help"' : undefined }) })
@Controller('knots')
class KnotsController {
  @Get() findAll() {
    return knots;
  }
  @Get(':id') findOne(@Param('id') index: string) {
    return knots[Number(index)];
  }
  @Post(':id/tie') @Action<Knot>({ when: ({ resource }) => resource.open }) tie() {}
  @Post(':id/cut')
  @Action<Knot>({ allow: ({ resource }) => (resource.next.length % 2 ? Promise.resolve(resource.open) : true) })
  cut() {}
}

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('', '.', '..', '\ud800', 'a"\\\n', 'é'.repeat(3000)),
);
const key = fc.oneof(text, fc.integer(), fc.bigInt(), fc.constant(NaN));
const knot = fc.record({
  id: key,
  value: fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    stringUnit: 'binary',
    maxDepth: 2,
  }),
  open: fc.boolean(),
  ownerId: fc.option(key),
  peerIds: fc.array(fc.option(key), { maxLength: 3 }),
  next: fc.array(fc.nat(), { maxLength: 2 }),
});

const withoutLinkedData = (json: string) =>
  JSON.parse(json, (name, value) => {
    if (!value?.['@context']) return value;
    const { '@context': _context, '@id': _id, '@type': _type, owner: _owner, peers: _peers, ...rest } = value;
    return rest;
  });

it('writes the same documents by the tuned path as by the plain one', async () => {
  const api = await start('fastify', {
    controllers: [KnotsController],
    hal: { formats: ['json-ld'], checkResponses: false },
  });
  const property = fc.asyncProperty(fc.array(knot, { minLength: 1, maxLength: 6 }), async (drawn) => {
    knots = drawn.map((fields) => ({ ...fields }));
    // Any of them may hold any other, itself too.
    for (const each of knots) each.next = each.next.map((index: number) => knots[index % knots.length]);
    for (const url of ['/knots', '/knots/0']) {
      const [tuned, plain] = [await api.get(url), await api.get(url, { accept: 'application/ld+json' })];
      expect([tuned.status, plain.status]).toEqual([200, 200]);
      expect(tuned.json).toEqual(withoutLinkedData(plain.text));
    }
  });
  await fc.assert(property, { seed: 31, numRuns: 60 * Number(process.env.PROPERTY_SCALE ?? 1) });
}, 600_000);

import { Controller, Get, Param, Post } from '@nestjs/common';
import { Expose } from 'class-transformer';
import { IsArray } from 'class-validator';
import fc from 'fast-check';
import { Action, Embedded, Hal, Related } from 'nestjs-halyard';
import { start } from '../support/start.js';

class Knot {
  @Expose() id!: unknown;
  @Expose() value!: unknown;
  @Expose() type!: unknown;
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
  @Post(':id/tie') @Action<Knot>({ title: 'Tie "é"', when: ({ resource }) => resource.open }) tie() {}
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
  type: fc.oneof(text, fc.constantFrom(undefined, { id: 1, ownerId: ',"id":' }, [{ '@id': 'x', '': 1 }])),
  open: fc.boolean(),
  ownerId: fc.option(key),
  peerIds: fc.array(fc.option(key), { maxLength: 3 }),
  next: fc.array(fc.nat(), { maxLength: 2 }),
});

const hrefsIn = (links: any) => [links ?? []].flat().map(({ href }: any) => href);
const absolute = (href: string, hal: any) => new URL(hal.$schema).origin + href;
const actionsIn = (hal: any) => Object.entries<any>(hal._links).filter(([, link]) => link.method);
const some = (entries: [string, unknown][]) => (entries.length > 0 ? Object.fromEntries(entries) : undefined);

/** Adds members to a HAL document, and to all that it embeds. */
function extended(hal: any, more: (hal: any) => object): any {
  const inner = Object.entries<any[]>(hal._embedded ?? {});
  const _embedded = some(inner.map(([rel, items]) => [rel, items.map((item) => extended(item, more))]));
  return { ...hal, _embedded, ...more(hal) };
}

const templatesOf = (hal: any) => ({
  _templates: some(
    actionsIn(hal).map(([rel, { href, title, method }]) => [
      rel,
      { title, method, target: absolute(href, hal), properties: [] },
    ]),
  ),
});

function linkedDataOf(hal: any) {
  const urls = (rel: string) => hrefsIn(hal._links[rel]).map((href) => absolute(href, hal));
  return {
    '@context': expect.anything(),
    '@id': urls('self')[0],
    '@type': hal._embedded?.item ? 'Collection' : 'Knot',
    owner: urls('owner')[0],
    peers: hal._links.peers && urls('peers'),
  };
}

function expectResource({ attributes, relationships, links, meta = {} }: any, hal: any) {
  const identifier = (key: unknown) => ({ type: 'knot', id: String(key) });
  expect(attributes).toEqual({ value: hal.value, open: hal.open });
  expect(meta.type).toEqual(hal.type);
  expect(links?.self.href).toBe(hal._links.self?.href);
  expect(relationships.owner.data).toEqual(hal.ownerId === null ? null : identifier(hal.ownerId));
  expect(relationships.owner.links?.related.href).toBe(hal._links.owner?.href);
  expect(relationships.peers.data).toEqual(hal.peerIds.filter((key: unknown) => key !== null).map(identifier));
  const describedby = hal.$schema.replace('.json', '-json-api.json');
  expect(meta.actions).toEqual(some(actionsIn(hal).map(([rel, link]) => [rel, { ...link, describedby }])));
  expect(meta.links).toEqual(hal._links.help && { help: hal._links.help });
}

it('says the same in every format, whatever the keys and values', async () => {
  const api = await start('fastify', {
    controllers: [KnotsController],
    hal: { formats: ['hal-forms', 'json-ld', 'json-api'], checkResponses: false },
  });
  async function get(url: string, type: string) {
    const { status, json } = await api.get(url, { accept: `application/${type}+json` });
    expect(status).toBe(200);
    return json;
  }
  const property = fc.asyncProperty(fc.array(knot, { minLength: 1, maxLength: 6 }), async (drawn) => {
    knots = drawn.map((fields) => ({ ...fields }));
    // Any of them may hold any other, itself too.
    for (const each of knots) each.next = each.next.map((index: number) => knots[index % knots.length]);
    for (const url of ['/knots', '/knots/0']) {
      const hal = await get(url, 'hal');
      const items = hal._embedded?.item ?? [hal];
      items.forEach(({ _links: { self, tie } }: any, index: number) => {
        const { id, open } = knots[index];
        if (self) expect(decodeURIComponent(self.href)).toBe(`/knots/${id}`);
        expect(tie).toEqual(self && open ? { href: `${self.href}/tie`, method: 'POST', title: 'Tie "é"' } : undefined);
      });
      expect(await get(url, 'prs.hal-forms')).toEqual(extended(hal, templatesOf));
      expect(await get(url, 'ld')).toEqual(extended(hal, linkedDataOf));
      const resources = [(await get(url, 'vnd.api')).data].flat();
      expect(resources).toHaveLength(items.length);
      resources.forEach((resource, index) => expectResource(resource, items[index]));
    }
  });
  await fc.assert(property, { seed: 31, numRuns: 60 * Number(process.env.PROPERTY_SCALE ?? 1) });
}, 600_000);

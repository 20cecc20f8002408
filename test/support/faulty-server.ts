// A small Level 3.1 API with no Halyard in it. It is sound until a test replaces some of its routes.
import { routes, serve, type Handler, type PlainServer, type Reply } from './plain-server.js';

export type Routes = Record<string, Reply | Handler | undefined>;

export const schema = (body, headers: object = { 'cache-control': 'max-age=300' }): Reply => ({
  headers: { 'content-type': 'application/schema+json', ...headers },
  body,
});

export const options = (allow: string, body?): Reply => ({ headers: { allow }, body });

export const takes = (schemaUrl, type = 'application/json') => ({
  requestBody: { content: { [type]: { schema: schemaUrl } } },
});

export const root = (links = {}, members = {}): Reply => ({
  body: { $schema: '/schemas/root', _links: { self: { href: '/' }, boats: { href: '/boats' }, ...links }, ...members },
});

export const boat = (id, members = {}, links = {}) => ({
  $schema: '/schemas/boat',
  id,
  name: 'Tern',
  _links: {
    self: { href: `/boats/${id}` },
    update: { href: `/boats/${id}`, method: 'PUT', body: { $ref: '/schemas/boat-update' } },
    ...links,
  },
  ...members,
});

export const boats = (items, links = {}): Reply => ({
  body: { $schema: '/schemas/boats', _links: { self: { href: '/boats' }, ...links }, _embedded: { item: items } },
});

export const BOAT = { type: 'object', properties: { id: { type: 'integer' }, name: { type: 'string' } } };

const SOUND: Routes = {
  '/': root(),
  '/boats': boats([boat(1)]),
  '/boats/1': { body: boat(1) },
  'OPTIONS /': options('GET, OPTIONS'),
  'OPTIONS /boats/1': options('GET, PUT, OPTIONS', { get: {}, put: takes('/schemas/boat-update') }),
  '/schemas/root': schema({ type: 'object' }),
  '/schemas/boats': schema({ type: 'object' }),
  '/schemas/boat': schema(BOAT),
  '/schemas/boat-update': schema({ type: 'object', required: ['name'] }),
};

export const harbour = (faults: Routes = {}): Handler => routes({ ...SOUND, ...faults });
export const serveHarbour = (faults?: Routes): Promise<PlainServer> => serve(harbour(faults));

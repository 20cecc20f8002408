import type { Type as Class } from '@nestjs/common';
import { start, type Api, type Platform, type Setup } from '../../support/start.js';
import type { Orm } from '../orm.js';

export const AUTHOR = { name: 'Joseph Conrad', email: 'conrad@example.com', penName: 'Korzeniowski' };
export const BOOKS = [
  { title: 'Typhoon', subtitle: 'And Other Stories', stock: 40 },
  { title: 'Nostromo', subtitle: null, stock: 7 },
];

const started: Api[] = [];

/** The warnings of every application in this test file. What is said once for a class goes to the first that meets it. */
export const allWarnings = () => started.flatMap(({ logs }) => logs.warn);

export type Scene = ReturnType<typeof sceneOf>;

/** Gives a function that stores a new author with two books, and serves them through the given controllers. */
export function sceneOf(orm: Orm, platform: Platform) {
  return async (controllers: Class[], { prepare, ...setup }: Setup = {}) => {
    const { authorId, bookIds } = await orm.add({ ...AUTHOR }, structuredClone(BOOKS));
    const api = await start(platform, {
      controllers,
      prepare: (app) => Promise.all([orm.prepare?.(app), prepare?.(app)]),
      ...setup,
    });
    started.push(api);
    const bookUrls = bookIds.map((id) => `/books/${id}`);

    /** The document at a URL. A failure shows the log, which has the cause. */
    async function read(url: string) {
      const { status, json } = await api.get(url);
      expect([status, api.logs.error]).toEqual([200, []]);
      return json;
    }
    const logged = (pattern: RegExp) => [...api.logs.warn, ...api.logs.error].filter((line) => pattern.test(line));

    return { api, read, logged, authorId, authorUrl: `/authors/${authorId}`, bookIds, bookUrls, bookUrl: bookUrls[0] };
  };
}

export const propertiesOf = ({ $schema, _links, _embedded, ...properties }: any) => properties;
export const hrefsOf = (links: { href: string }[]) => links.map(({ href }) => href);

import { isRecord, memberOf } from '../../wire/index.js';
import { documentsIn } from '../check/documents.js';
import { bareHref } from '../check/links.js';
import type { Site } from '../site.js';
import type { Copies } from './copies.js';
import { selfOf, type Offer } from './offers.js';

/** The values to choose from, by the path of a member: `lines.productId`. */
export type Choices = Map<string, unknown[]>;

export function itemsIn(collection: unknown): unknown[] {
  const listed = documentsIn(collection).filter(({ path }) => typeof path.at(-1) === 'number' && path.length <= 3);
  const items = listed.filter(({ path }) => path[1] === 'item');
  return (items.length > 0 ? items : listed).map(({ document }) => document);
}

/** A collection that cannot be read gives no choices, so that no key is made up in their place. */
export async function choicesFor({ link, page }: Offer, site: Site, copies: Copies): Promise<Choices> {
  const choices: Choices = new Map();
  for (const [path, hint] of Object.entries(isRecord(link.ui) ? link.ui : {})) {
    site.budget.throwIfSpent();
    const [href, name] = ['href', 'value'].map((option) => memberOf(memberOf(hint, 'options'), option));
    if (typeof href !== 'string') continue;
    const bare = bareHref({ href, templated: href.includes('{') });
    const url = bare === undefined ? undefined : site.locate(bare, page.url);
    const list = url === undefined ? undefined : await copies.read(url);
    const values = itemsIn(list?.json).map((item) =>
      typeof name === 'string' ? memberOf(item, name) : (memberOf(item, 'id') ?? selfOf(item, list!.url, site)),
    );
    choices.set(
      path,
      values.filter((value) => value !== undefined && value !== null),
    );
  }
  return choices;
}

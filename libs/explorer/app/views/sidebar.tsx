import type { ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { webUrl } from '../address.js';
import { isAction, offersOf } from '../commands.js';
import { Anchor } from '../parts/anchor.js';
import { ROOT_URL } from '../settings.js';
import { linkLabel } from '../words.js';

const placeOf = (url: string): string => url.replace(/\/?([?#].*)?$/, '/');

/** The root's links, at hand on every page. */
export function Sidebar({ root, url }: { root?: Resource<unknown>; url: string }): ReactNode {
  const entries = (root ? offersOf(root) : [])
    .filter((offer) => offer.rel !== 'self' && !isAction(offer) && !offer.link.templated)
    .map(({ rel, link, resource }) => ({
      rel,
      label: linkLabel(rel, link),
      href: webUrl(link.href, resource.base) ?? '',
    }))
    .filter(({ href }) => href);
  const [current] = entries
    .filter(({ href }) => placeOf(url).startsWith(placeOf(href)))
    .sort((a, b) => b.href.length - a.href.length);

  const list = (isAboutApi: boolean): ReactNode =>
    entries
      .filter(({ rel }) => /^(service-|describedby$)/.test(rel) === isAboutApi)
      .map((entry, index) => (
        <Anchor
          key={index}
          href={entry.href}
          className={isAboutApi ? 'minor' : undefined}
          aria-current={entry === current && 'page'}
        >
          {entry.label}
        </Anchor>
      ));

  return (
    <nav className="sidebar" aria-label="API">
      <Anchor href={ROOT_URL} aria-current={placeOf(url) === placeOf(ROOT_URL) && 'page'}>
        Overview
      </Anchor>
      {list(false)}
      {list(true)}
    </nav>
  );
}

import type { ReactNode } from 'react';
import type { Offer } from '../commands.js';
import { exchange } from '../exchange.js';
import { Notice } from '../parts/notice.js';
import { isSame, memberOf, textOf } from '../values.js';
import { humanize } from '../words.js';

/** What a 412 turned out to mean. */
export interface Conflict {
  /** The same link on the latest version of the resource, if it is still offered. */
  offer: Offer;
  isWithdrawn: boolean;
  changes: [name: string, value: unknown][];
}

export async function reload(offer: Offer): Promise<Conflict | undefined> {
  const { resource } = await exchange({ url: offer.resource.url });
  if (!resource) return undefined;
  const links = resource.links(offer.rel);
  const link = links.find(({ href }) => href === offer.link.href) ?? (links.length === 1 ? links[0] : undefined);
  const changes = Object.entries(resource.data ?? {}).filter(
    ([name, value]) => !isSame(value, memberOf(offer.resource.data, name)),
  );
  return { offer: link ? { ...offer, resource, link } : offer, isWithdrawn: !link, changes };
}

export const ConflictNotice = ({ isWithdrawn, changes }: Conflict): ReactNode => (
  <Notice tone="warning" title="412: this has changed since you loaded it">
    <p>
      {isWithdrawn
        ? 'The action is no longer offered.'
        : 'Anything you typed is kept. Send it again to apply it to the latest version.'}
    </p>
    <ul className="violations">
      {changes.map(([name, value]) => (
        <li key={name}>
          {humanize(name)} is now <code>{textOf(value).slice(0, 200) || 'empty'}</code>
        </li>
      ))}
    </ul>
  </Notice>
);

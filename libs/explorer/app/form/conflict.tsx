import type { ReactNode } from 'react';
import { memberOf } from '../../../client/internal.js';
import type { Offer } from '../commands.js';
import { exchange } from '../exchange.js';
import { Notice } from '../parts/notice.js';
import { ANY_SHAPE, useShape } from '../shapes.js';
import { isSame } from '../values.js';
import { Value } from '../views/value.js';
import { inReadingOrder, propertyLabel } from '../words.js';

/** What a 412 turned out to mean. */
export interface Conflict {
  /** The same link on the latest version of the resource, if it is still offered. */
  offer: Offer;
  isWithdrawn: boolean;
  changes: Record<string, unknown>;
}

export async function reload(offer: Offer): Promise<Conflict | undefined> {
  const { resource } = await exchange({ url: offer.resource.url });
  if (!resource) return undefined;
  const links = resource.links(offer.rel);
  const link = links.find(({ href }) => href === offer.link.href) ?? (links.length === 1 ? links[0] : undefined);
  const changes = Object.entries(resource.data ?? {}).filter(
    ([name, value]) => !isSame(value, memberOf(offer.resource.data, name)),
  );
  return {
    offer: link ? { ...offer, resource, link } : offer,
    isWithdrawn: !link,
    changes: Object.fromEntries(changes),
  };
}

export function ConflictNotice({ offer, isWithdrawn, changes }: Conflict): ReactNode {
  const shape = useShape(offer.resource.schemaUrl) ?? ANY_SHAPE;
  return (
    <Notice tone="warning" title="412: this has changed since you loaded it">
      <p>
        {isWithdrawn
          ? 'The action is no longer offered.'
          : 'Anything you typed is kept. Send it again to apply it to the latest version.'}
      </p>
      <ul className="violations">
        {inReadingOrder(Object.keys(changes), changes).map((name) => (
          <li key={name}>
            {propertyLabel(shape.property(name), name)} is now{' '}
            <Value value={changes[name]} shape={shape.property(name)} isBrief />
          </li>
        ))}
      </ul>
    </Notice>
  );
}

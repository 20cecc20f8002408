import { useId, useRef, type ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { methodOf, type Withheld } from '../../../client/internal.js';
import { isLocal, webUrl } from '../address.js';
import { isAction, offersOf, useCommands, withheldOf, type Offer } from '../commands.js';
import { useName } from '../names.js';
import { Anchor } from '../parts/anchor.js';
import { Method } from '../parts/badges.js';
import { Icon } from '../parts/icon.js';
import { relatedBy } from '../relations.js';
import { textOf } from '../values.js';
import { linkLabel, singular } from '../words.js';

const Deprecated = ({ link }: Offer): ReactNode => link.deprecation && <span className="pill warning">deprecated</span>;

function WithheldAction({ rel, title, reason }: Withheld & { rel: string }): ReactNode {
  const id = useId();
  return (
    <span className="withheld">
      <button disabled aria-describedby={id}>
        {linkLabel(rel, { title })}
      </button>
      <span id={id} className="help">
        {reason}
      </span>
    </span>
  );
}

function Action(offer: Offer): ReactNode {
  const { openForm } = useCommands();
  const id = useId();
  const description = textOf(offer.link.description);
  return (
    <button className="action" aria-describedby={description ? id : undefined} onClick={() => openForm(offer)}>
      <span aria-hidden="true">
        <Method method={methodOf(offer.link)} />
      </span>
      {linkLabel(offer.rel, offer.link)}
      <Deprecated {...offer} />
      {description && (
        <span id={id} className="help" aria-hidden="true">
          {description}
        </span>
      )}
    </button>
  );
}

export function Actions({ resource }: { resource: Resource<unknown> }): ReactNode {
  const actions = offersOf(resource).filter(isAction);
  const withheld = withheldOf(resource);
  return (
    actions.length + withheld.length > 0 && (
      <div className="actions" role="group" aria-label="Actions">
        {actions.map((offer, index) => (
          <Action
            key={`${offer.rel} ${offer.link.href} ${resource.links(offer.rel).length > 1 ? index : ''}`}
            {...offer}
          />
        ))}
        {withheld.map((action) => (
          <WithheldAction key={action.rel} {...action} />
        ))}
      </div>
    )
  );
}

function LinkTile(offer: Offer): ReactNode {
  const { openForm } = useCommands();
  const { resource, rel, link } = offer;
  const url = webUrl(link.href, resource.base);
  const ref = useRef<HTMLSpanElement>(null);
  const found = useName(relatedBy(resource, rel, link), ref);
  // A title is the label already.
  const name = found === link.title ? undefined : found;
  const label = linkLabel(resource.links(rel).length > 1 ? singular(rel) : rel, link);
  const content = (
    <>
      <span ref={ref} className="tile-text">
        <span className="tile-label">
          {name ?? label} <Deprecated {...offer} />
        </span>{' '}
        {name ? <span>{label}</span> : <code>{link.href}</code>}
      </span>
      {url && <Icon name={isLocal(url) ? 'right' : 'outside'} />}
    </>
  );
  return link.templated && url ? (
    <button className="tile" onClick={() => openForm(offer)}>
      {content}
    </button>
  ) : (
    <Anchor className="tile" href={link.href} base={resource.base}>
      {content}
    </Anchor>
  );
}

export const Links = ({ offers, isBeside }: { offers: Offer[]; isBeside: boolean }): ReactNode =>
  offers.length > 0 && (
    <section className={isBeside ? 'links-beside' : undefined}>
      <h2 className="section-title">Links</h2>
      <ul className="tiles">
        {offers.map((offer, index) => (
          <li key={index}>
            <LinkTile {...offer} />
          </li>
        ))}
      </ul>
    </section>
  );

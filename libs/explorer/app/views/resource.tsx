import type { ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { isRecord, memberOf } from '../../../client/internal.js';
import { useAuthorization } from '../authorization.js';
import { isAction, offersOf } from '../commands.js';
import { PageContext } from '../names.js';
import { Anchor } from '../parts/anchor.js';
import { Card } from '../parts/card.js';
import { ROOT_URL } from '../settings.js';
import { ANY_SHAPE, embeddedRels, useShape } from '../shapes.js';
import { dataOf } from '../values.js';
import { humanize, isCollection, titleOf } from '../words.js';
import { Collection, PAGING_MEMBERS, PAGING_RELS } from './collection.js';
import { EmbedChoice, RequestedEmbeds } from './embeds.js';
import { Actions, Links } from './links.js';
import { OwnerContext } from './related.js';
import { ResourceTable } from './resource-table.js';
import { Properties, Value } from './value.js';

function Embedded({ parent, rel }: { parent: Resource<unknown>; rel: string }): ReactNode {
  const resources = parent.embedded(rel);
  const [first] = resources;
  const shape = useShape(first?.schemaUrl) ?? ANY_SHAPE;
  if (!first || Array.isArray(memberOf(memberOf(parent.document, '_embedded'), rel))) {
    return (
      <Card title={humanize(rel)}>
        {first ? <ResourceTable label={humanize(rel)} resources={resources} /> : <p className="empty">None</p>}
      </Card>
    );
  }
  const controls = first.can('self') ? (
    <Anchor href={first.url}>{titleOf(first)}</Anchor>
  ) : (
    <Actions resource={first} />
  );
  return (
    <Card title={humanize(rel)} controls={controls}>
      <OwnerContext value={first}>
        <Properties data={dataOf(first) as object} shape={shape} />
      </OwnerContext>
    </Card>
  );
}

export function ResourceView({ resource }: { resource: Resource<unknown> }): ReactNode {
  const shape = useShape(resource.schemaUrl) ?? ANY_SHAPE;
  const isSignedIn = !!useAuthorization();
  const isList = isCollection(resource);
  const embedded = embeddedRels(resource).filter((rel) => !isList || rel !== 'item');
  const links = offersOf(resource).filter(
    (offer) =>
      !isAction(offer) && offer.rel !== 'self' && !(isList && [...PAGING_RELS, 'search', 'item'].includes(offer.rel)),
  );
  const members = Object.entries(isRecord(resource.data) ? (dataOf(resource) as object) : {}).filter(
    ([name, value]) => !(isList && PAGING_MEMBERS.includes(name) && typeof value === 'number'),
  );
  const isScalar = !isList && !isRecord(resource.data);
  const hasContent = isList || isScalar || members.length > 0 || embedded.length > 0;
  if (!hasContent && !links.length) return <p className="empty">This resource has no data.</p>;

  return (
    <PageContext value={resource}>
      {hasContent && (
        <div className="stack">
          <EmbedChoice resource={resource} shape={shape} />
          {isList && <Collection resource={resource} shape={shape} />}
          {members.length > 0 && (
            <Card>
              <OwnerContext value={resource}>
                <Properties data={Object.fromEntries(members)} shape={shape} />
              </OwnerContext>
            </Card>
          )}
          {isScalar && (
            <Card>
              <p className="padded">
                <Value value={resource.data} shape={shape} />
              </p>
            </Card>
          )}
          {embedded.map((rel) => (
            <Embedded key={rel} parent={resource} rel={rel} />
          ))}
          <RequestedEmbeds resource={resource} />
        </div>
      )}
      <Links offers={links} isBeside={!isList && members.length > 2} />
      {resource.url === ROOT_URL && !isSignedIn && <p className="muted">The API may offer more once you authorize.</p>}
    </PageContext>
  );
}

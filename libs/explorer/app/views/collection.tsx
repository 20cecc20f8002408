import { useMemo, useRef, type ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { memberOf } from '../../../client/internal.js';
import { SearchForm } from '../form/search-form.js';
import { Anchor } from '../parts/anchor.js';
import { Card } from '../parts/card.js';
import type { Shape } from '../shape.js';
import { counted } from '../words.js';
import { ResourceTable } from './resource-table.js';
import { Value } from './value.js';

const PAGER_LABELS = { first: 'First', prev: 'Previous', next: 'Next', last: 'Last' };
export const PAGING_RELS = Object.keys(PAGER_LABELS);
export const PAGING_MEMBERS = ['page', 'size', 'total'];

function rangeOf(data: unknown, count: number): string {
  const [page, size, total] = PAGING_MEMBERS.map((name) => memberOf(data, name));
  if (typeof total !== 'number' || total === count) return counted(count, 'item');
  if (!count || typeof page !== 'number' || typeof size !== 'number' || page < 1)
    return `${count} of ${counted(total, 'item')}`;
  const before = (page - 1) * size;
  return `${(before + 1).toLocaleString('en')}–${(before + count).toLocaleString('en')} of ${counted(total, 'item')}`;
}

function Pager({ resource }: { resource: Resource<unknown> }): ReactNode {
  const linkFor = (rel: string): string | undefined => {
    // On the first page "first" leads nowhere, and likewise "last".
    const isIdle =
      (rel === 'first' && !resource.can('prev') && resource.can('next')) || (rel === 'last' && !resource.can('next'));
    return isIdle ? undefined : resource.links(rel)[0]?.href.replace(/\{[?&].*/, '');
  };
  return (
    <nav className="pager" aria-label="Pages">
      {Object.entries(PAGER_LABELS).map(([rel, label]) => {
        const href = linkFor(rel);
        return href ? (
          <Anchor key={rel} data-rel={rel} className="button" href={href} base={resource.base}>
            {label}
          </Anchor>
        ) : (
          <button key={rel} disabled>
            {label}
          </button>
        );
      })}
    </nav>
  );
}

export function Collection({ resource, shape }: { resource: Resource<unknown>; shape: Shape }): ReactNode {
  const items = useMemo(() => resource.embedded('item'), [resource]);
  const bare = Array.isArray(resource.document) ? resource.document : undefined;
  const count = bare?.length ?? items.length;
  const [search] = resource.links('search');
  const isFiltered = !!new URL(resource.base).search;
  const isPaged = resource.can('prev') || resource.can('next');
  const foot = useRef<HTMLDivElement>(null);
  const skipToPaging = (): void =>
    foot.current?.querySelector<HTMLElement>(`[data-rel=${resource.can('next') ? 'next' : 'prev'}]`)?.focus();

  return (
    <Card>
      {isPaged && count > 0 && (
        <button className="skip-rows" onClick={skipToPaging}>
          Skip to paging
        </button>
      )}
      {search?.templated && <SearchForm offer={{ resource, rel: 'search', link: search }} />}
      {!count && <p className="empty">{isFiltered ? 'Nothing matches.' : 'Nothing here yet.'}</p>}
      {count > 0 &&
        (bare ? (
          <div className="bare">
            <Value value={bare} shape={shape} />
          </div>
        ) : (
          <ResourceTable label="Items" resources={items} />
        ))}
      {(count > 0 || resource.can('prev')) && (
        <div ref={foot} className="card-foot">
          <span className="muted">{rangeOf(resource.data, count)}</span>
          {isPaged && <Pager resource={resource} />}
        </div>
      )}
    </Card>
  );
}

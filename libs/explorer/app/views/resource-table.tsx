import { useMemo, type ReactNode } from 'react';
import type { Data, Resource } from '../../../client/index.js';
import { memberOf } from '../../../client/internal.js';
import { isAction, offersOf, withheldOf } from '../commands.js';
import { Anchor } from '../parts/anchor.js';
import { relOf } from '../relations.js';
import type { Shape } from '../shape.js';
import { ANY_SHAPE, embeddedRels, useShape } from '../shapes.js';
import { dataOf, textOf } from '../values.js';
import { counted, humanize, namingProperty, titleOf } from '../words.js';
import { headingsOf } from './headings.js';
import { Actions } from './links.js';
import { OwnerContext } from './related.js';
import { Table, type Column } from './table.js';
import { Value } from './value.js';

type Item = Resource<Data>;

function selfLink(item: Item, text: string): ReactNode {
  const [self] = item.links('self');
  return self ? (
    <Anchor className="row-link" href={self.href} base={item.base}>
      {text || 'Open'}
    </Anchor>
  ) : (
    text
  );
}

function embeddedCell(item: Item, rel: string): ReactNode {
  const [first, ...others] = item.embedded(rel);
  if (!first || others.length) return <span className="muted">{first ? counted(others.length + 1, 'item') : '—'}</span>;
  return first.can('self') ? <Anchor href={first.url}>{titleOf(first)}</Anchor> : titleOf(first);
}

function columnsOf(items: Item[], shape: Shape): Column<Item>[] {
  const records = items.map(({ data }) => data);
  const headings = headingsOf(records, shape, items[0]);
  const linked = [headings.find(({ name }) => name === 'id')?.name, namingProperty(records[0])].filter(Boolean);
  if (!linked.length) linked.push(headings.find(({ name }) => typeof records[0][name] !== 'object')?.name);

  const columns: Column<Item>[] = headings.map(({ name, ...heading }) => ({
    ...heading,
    cell: (item) =>
      linked.includes(name) ? (
        selfLink(item, textOf(memberOf(dataOf(item), name)))
      ) : (
        <OwnerContext value={item}>
          <Value name={name} value={memberOf(dataOf(item), name)} shape={shape.property(name)} isBrief />
        </OwnerContext>
      ),
  }));
  if (!linked[0]) columns.unshift({ label: 'Item', cell: (item) => selfLink(item, titleOf(item)) });
  // A column of keys shows the names of what is embedded for them.
  const named = new Set(
    headings.map(({ name }) => relOf(items.find((item) => memberOf(item.data, name)) ?? items[0], name)),
  );
  const embedded = [...new Set(items.flatMap(embeddedRels))]
    .filter((rel) => !named.has(rel))
    .map((rel): Column<Item> => ({ label: humanize(rel), cell: (item) => embeddedCell(item, rel) }));
  columns.splice(Math.max(linked.length, 1), 0, ...embedded);
  // An item with no page of its own has nowhere else to offer its actions.
  if (items.some((item) => !item.can('self') && (offersOf(item).some(isAction) || withheldOf(item).length > 0))) {
    columns.push({ label: 'Actions', cell: (item) => <Actions resource={item} /> });
  }
  return columns;
}

export function ResourceTable({ label, resources }: { label: string; resources: Item[] }): ReactNode {
  const shape = useShape(resources[0].schemaUrl) ?? ANY_SHAPE;
  const columns = useMemo(() => columnsOf(resources, shape), [resources, shape]);
  return <Table label={label} rows={resources} columns={columns} />;
}

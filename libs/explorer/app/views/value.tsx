import { useContext, useMemo, type ReactNode } from 'react';
import { memberOf } from '../../../client/internal.js';
import { relatedTo } from '../relations.js';
import type { Shape } from '../shape.js';
import { isAbsent, isPlain, textOf } from '../values.js';
import { counted, inReadingOrder, nameOf, propertyLabel } from '../words.js';
import { Folded, isDeeperThan } from './folded.js';
import { headingsOf } from './headings.js';
import { OwnerContext, relatedLabel, RelatedName } from './related.js';
import { Table } from './table.js';
import { Muted, Text } from './text.js';

const MAX_BRIEF_ITEMS = 3;
const MAX_LEVELS = 3;

interface ValueProps {
  value: unknown;
  shape: Shape;
  /** In a table's cell: one line. */
  isBrief?: boolean;
  /** The property that holds it, which may be named after a link. */
  name?: string;
}

function Records({ records, shape }: { records: unknown[]; shape: Shape }): ReactNode {
  const owner = useContext(OwnerContext);
  const columns = useMemo(
    () =>
      headingsOf(records, shape, owner).map(({ name, ...heading }) => ({
        ...heading,
        cell: (record: unknown) => <Value name={name} value={memberOf(record, name)} shape={shape.property(name)} />,
      })),
    [records, shape, owner],
  );
  return <Table label={counted(records.length, 'row')} rows={records} columns={columns} />;
}

function List({ value, shape, isBrief, name }: ValueProps & { value: unknown[] }): ReactNode {
  if (!value.length) return <Muted>none</Muted>;
  const isFlat = value.every((item) => !isPlain(item) && !Array.isArray(item));
  if (isBrief && (!isFlat || value.length > MAX_BRIEF_ITEMS)) return <Muted>{counted(value.length, 'item')}</Muted>;
  if (value.every(isPlain)) return <Records records={value} shape={shape.item()} />;
  return (
    <ul className={isFlat ? 'chips' : 'nested-list'}>
      {value.map((item, index) => (
        <li key={index}>
          <Value name={name} value={item} shape={shape.item()} />
        </li>
      ))}
    </ul>
  );
}

export function Value({ value, shape: given, isBrief, name }: ValueProps): ReactNode {
  const owner = useContext(OwnerContext);
  const shape = given.variantFor(value) ?? given;
  if (isAbsent(value))
    return (
      <span className="muted" title={String(value)}>
        —
      </span>
    );
  if (typeof value === 'boolean') return value ? 'Yes' : <Muted>No</Muted>;
  const related = owner && name && relatedTo(owner, name, value);
  if (related) return <RelatedName related={related} keyText={textOf(value)} />;
  const index = shape.choices?.findIndex((choice) => choice.value === value) ?? -1;
  if (index >= 0)
    return (
      <span className="pill" data-hue={index % 6} title={textOf(value)}>
        {shape.choices![index].label}
      </span>
    );
  if (typeof value === 'string') return <Text value={value} isBrief={isBrief} />;
  if (!isBrief && isDeeperThan(value, MAX_LEVELS)) return <Folded value={value} />;
  if (Array.isArray(value)) return <List name={name} value={value} shape={shape} isBrief={isBrief} />;
  if (!isPlain(value)) return textOf(value);
  if (!Object.keys(value).length) return <Muted>empty</Muted>;
  if (!isBrief) return <Properties data={value} shape={shape} />;
  const scalars = Object.values(value).filter((member) => typeof member !== 'object');
  return nameOf(value) ?? (scalars.join(', ') || <Muted>{counted(Object.keys(value).length, 'field')}</Muted>);
}

export function Properties({ data, shape: given }: { data: object; shape: Shape }): ReactNode {
  const owner = useContext(OwnerContext);
  const shape = given.variantFor(data) ?? given;
  return (
    <dl className="properties">
      {inReadingOrder(Object.keys(data), data).map((name) => (
        <div key={name}>
          <dt title={[name, shape.property(name).schema.description].filter(Boolean).join(': ')}>
            {relatedLabel(propertyLabel(shape.property(name), name), name, owner)}
          </dt>
          <dd>
            <Value name={name} value={memberOf(data, name)} shape={shape.property(name)} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

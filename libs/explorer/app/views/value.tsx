import { useMemo, type ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { isRecord, memberOf } from '../../../client/internal.js';
import { Anchor } from '../parts/anchor.js';
import type { Shape } from '../shape.js';
import { isAbsent, textOf } from '../values.js';
import { counted, inReadingOrder, nameOf, propertyLabel } from '../words.js';
import { Folded, isDeeperThan } from './folded.js';
import { headingsOf, Table } from './table.js';

const MOMENT = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const momentFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const MAX_BRIEF_ITEMS = 3;
const MAX_LEVELS = 3;

interface ValueProps {
  value: unknown;
  shape: Shape;
  /** In a table's cell: one line. */
  isBrief?: boolean;
}

const Muted = ({ children }: { children: ReactNode }): ReactNode => <span className="muted">{children}</span>;

function Text({ value, shape, isBrief }: ValueProps & { value: string }): ReactNode {
  const choice = shape.choices?.find((each) => each.value === value);
  if (choice)
    return (
      <span className="pill" data-hue={shape.choices!.indexOf(choice) % 6}>
        {choice.label}
      </span>
    );
  if (MOMENT.test(value) && !isNaN(Date.parse(value))) {
    return (
      <time dateTime={value} title={value}>
        {momentFormat.format(new Date(value))}
      </time>
    );
  }
  if (/^https?:\/\/\S+$/.test(value)) return <Anchor href={value}>{value}</Anchor>;
  if (!value) return <Muted>empty</Muted>;
  return (
    <span className="text" title={isBrief && value.length > 30 ? value : undefined}>
      {value}
    </span>
  );
}

function Records({ records, shape }: { records: unknown[]; shape: Shape }): ReactNode {
  const columns = useMemo(
    () =>
      headingsOf(records, shape).map(({ name, ...heading }) => ({
        ...heading,
        cell: (record: unknown) => <Value value={memberOf(record, name)} shape={shape.property(name)} />,
      })),
    [records, shape],
  );
  return <Table label={counted(records.length, 'row')} rows={records} columns={columns} />;
}

function List({ value, shape, isBrief }: ValueProps & { value: unknown[] }): ReactNode {
  if (!value.length) return <Muted>none</Muted>;
  const isFlat = value.every((item) => typeof item !== 'object');
  if (isBrief && (!isFlat || value.length > MAX_BRIEF_ITEMS)) return <Muted>{counted(value.length, 'item')}</Muted>;
  if (value.every(isRecord)) return <Records records={value} shape={shape.item()} />;
  return (
    <ul className={isFlat ? 'chips' : 'nested-list'}>
      {value.map((item, index) => (
        <li key={index}>
          <Value value={item} shape={shape.item()} />
        </li>
      ))}
    </ul>
  );
}

export function Value({ value, shape: given, isBrief }: ValueProps): ReactNode {
  const shape = given.variantFor(value) ?? given;
  if (isAbsent(value))
    return (
      <span className="muted" title={String(value)}>
        —
      </span>
    );
  if (typeof value === 'string') return <Text value={value} shape={shape} isBrief={isBrief} />;
  if (typeof value === 'boolean') return value ? 'Yes' : <Muted>No</Muted>;
  if (!isBrief && isDeeperThan(value, MAX_LEVELS)) return <Folded value={value} />;
  if (Array.isArray(value)) return <List value={value} shape={shape} isBrief={isBrief} />;
  if (!isRecord(value)) return textOf(value);
  if (!Object.keys(value).length) return <Muted>empty</Muted>;
  if (!isBrief) return <Properties data={value} shape={shape} />;
  const scalars = Object.values(value).filter((member) => typeof member !== 'object');
  return nameOf(value) ?? (scalars.join(', ') || <Muted>{counted(Object.keys(value).length, 'field')}</Muted>);
}

/** A property's value, which leads to the related resource where a link is named after it: `customerId`, `customer`. */
export function Member({
  name,
  resource,
  ...props
}: ValueProps & { name: string; resource?: Resource<unknown> }): ReactNode {
  const rel = /^(.+?)(Id|_id)$/.exec(name)?.[1].replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const [link] = rel && resource && !isAbsent(props.value) ? resource.links(rel) : [];
  if (!link || link.method || link.templated) return <Value {...props} />;
  return (
    <Anchor href={link.href} base={resource!.base}>
      {textOf(props.value)}
    </Anchor>
  );
}

interface PropertiesProps {
  data: object;
  shape: Shape;
  resource?: Resource<unknown>;
}

export function Properties({ data, shape: given, resource }: PropertiesProps): ReactNode {
  const shape = given.variantFor(data) ?? given;
  return (
    <dl className="properties">
      {inReadingOrder(Object.keys(data), data).map((name) => (
        <div key={name}>
          <dt title={[name, shape.property(name).schema.description].filter(Boolean).join(': ')}>
            {propertyLabel(shape.property(name), name)}
          </dt>
          <dd>
            <Member name={name} value={memberOf(data, name)} shape={shape.property(name)} resource={resource} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

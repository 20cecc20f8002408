import type { ReactNode } from 'react';
import { Anchor } from '../parts/anchor.js';
import { dayOf } from '../values.js';

const MOMENT = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const momentFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const dayFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });

export const Muted = ({ children }: { children: ReactNode }): ReactNode => <span className="muted">{children}</span>;

export function Text({ value, isBrief }: { value: string; isBrief?: boolean }): ReactNode {
  if (MOMENT.test(value) && !isNaN(Date.parse(value))) {
    return (
      <time dateTime={value} title={value}>
        {dayOf(value) ? `${dayFormat.format(new Date(value))} UTC` : momentFormat.format(new Date(value))}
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

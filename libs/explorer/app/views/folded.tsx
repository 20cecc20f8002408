import { useState, type ReactNode } from 'react';
import { Code } from '../parts/code.js';
import { isPlain, textOf } from '../values.js';
import { counted } from '../words.js';

export const isDeeperThan = (value: unknown, levels: number): boolean =>
  (isPlain(value) || Array.isArray(value)) &&
  (!levels || Object.values(value).some((member) => isDeeperThan(member, levels - 1)));

/** What is nested too deeply for tables within tables reads better as JSON. */
export function Folded({ value }: { value: object }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="folded" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{counted(Object.keys(value).length, Array.isArray(value) ? 'item' : 'field')}</summary>
      {isOpen && <Code text={textOf(value)} isJson />}
    </details>
  );
}

import { memo, startTransition, useEffect, useState, type MouseEvent, type ReactNode } from 'react';
import { Scroller } from './scroller.js';

const ROWS_AT_ONCE = 100;

export interface Column<Row> {
  label: string;
  description?: string;
  isNumber?: boolean;
  cell: (row: Row) => ReactNode;
}

interface TableProps<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
}

function Rows<Row>({ rows, columns, start }: Omit<TableProps<Row>, 'label'> & { start: number }): ReactNode {
  return rows.slice(start, start + ROWS_AT_ONCE).map((row, index) => (
    <tr key={index}>
      {columns.map(({ cell, isNumber }, column) => (
        <td key={column} className={isNumber ? 'number' : undefined}>
          {cell(row)}
        </td>
      ))}
    </tr>
  ));
}
const StableRows = memo(Rows) as typeof Rows;

/** A click anywhere on a row follows its own link, unless it was meant for something else or selected text. */
function openRow({ target }: MouseEvent): void {
  if ((target as Element).closest('a, button') || String(getSelection())) return;
  (target as Element).closest('tr')?.querySelector<HTMLElement>('a.row-link')?.click();
}

/** Draws its rows a hundred at a time, so that the first show at once and input is served in between. */
export function Table<Row>({ label, rows, columns }: TableProps<Row>): ReactNode {
  const [batches, setBatches] = useState(1);
  useEffect(() => {
    if (batches * ROWS_AT_ONCE >= rows.length) return;
    const timer = setTimeout(() => startTransition(() => setBatches(batches + 1)), 16);
    return () => clearTimeout(timer);
  }, [batches, rows]);

  return (
    <Scroller label={label}>
      <table>
        <thead>
          <tr>
            {columns.map(({ label, description, isNumber }, index) => (
              <th key={index} scope="col" title={description} className={isNumber ? 'number' : undefined}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody onClick={openRow}>
          {Array.from({ length: batches }, (_, batch) => (
            <StableRows key={batch} rows={rows} columns={columns} start={batch * ROWS_AT_ONCE} />
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

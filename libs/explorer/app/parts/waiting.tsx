import type { ReactNode } from 'react';
import { useOverdue } from '../in-flight.js';
import { Notice } from './notice.js';

/** Says that the server is taking long, and lets the user give up. Nothing is given up for them. */
export function Waiting(): ReactNode {
  const overdue = useOverdue();
  if (!overdue.length) return null;
  const write = overdue.find(({ method }) => method !== 'GET');
  const { method, url } = write ?? overdue[0];
  return (
    <div className="waiting">
      <Notice
        tone="warning"
        title="The server has not answered yet"
        controls={
          <button type="button" onClick={() => overdue.forEach(({ stop }) => stop())}>
            Stop waiting
          </button>
        }
      >
        <p>
          <code>
            {method} {url.replace(location.origin, '')}
          </code>
        </p>
        {write && <p>It may be applied even if you stop waiting.</p>}
      </Notice>
    </div>
  );
}

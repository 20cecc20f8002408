import type { ReactNode } from 'react';

export const Method = ({ method }: { method: string }): ReactNode => (
  <span className="method" data-method={method}>
    {method}
  </span>
);

export const statusOf = ({ status, statusText }: Response): string => `${status} ${statusText}`.trim();

export const Status = ({ response }: { response?: Response }): ReactNode => (
  <span className={`pill ${response?.ok ? 'good' : 'bad'}`}>{response ? statusOf(response) : 'No response'}</span>
);

import type { ReactNode } from 'react';
import type { Exchange } from '../exchange.js';
import { Card } from '../parts/card.js';

export const HeaderList = ({ headers }: { headers: [string, string][] }): ReactNode => (
  <dl className="properties headers">
    {headers.map(([name, value]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd>{name === 'authorization' ? value.replace(/\s.*/, ' ••••••••') : value}</dd>
      </div>
    ))}
  </dl>
);

export const HeadersView = ({ exchange: { request, response } }: { exchange: Exchange }): ReactNode => (
  <>
    {response && (
      <Card title="Response">
        <HeaderList headers={[...response.headers]} />
      </Card>
    )}
    <Card title="Request">
      <HeaderList headers={Object.entries(request.headers ?? {})} />
    </Card>
  </>
);

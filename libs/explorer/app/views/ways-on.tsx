import type { ReactNode } from 'react';
import { pathAndQuery } from '../address.js';
import type { Exchange } from '../exchange.js';
import { canGoBack } from '../navigation.js';
import { Anchor } from '../parts/anchor.js';
import { ROOT_URL } from '../settings.js';
import { decoded, segmentsOf } from '../words.js';

interface Way {
  label: string;
  url: string;
}

/** The address without the parameters that the server names as wrong, or else without any. */
function withoutBadQuery({ request, problem }: Exchange): Way[] {
  const url = new URL(request.url);
  if (!url.search || ![400, 404, 414, 422].includes(problem?.status ?? 0)) return [];
  const named = [...new Set(url.searchParams.keys())].filter((name) =>
    problem?.errors.some(({ parameter }) => parameter === name),
  );
  for (const name of named) url.searchParams.delete(name);
  if (!named.length) url.search = '';
  return [{ label: named.length ? `Drop “${named.join('”, “')}” from the query` : 'Drop the query', url: url.href }];
}

function above({ request }: Exchange): Way[] {
  const depth = segmentsOf(request.url).length - segmentsOf(ROOT_URL).length;
  const parent = location.origin + new URL(request.url).pathname.replace(/\/[^/]*\/?$/, '');
  return [
    ...(depth > 1 ? [{ label: `Go up to ${decoded(pathAndQuery(parent))}`, url: parent }] : []),
    ...(request.url === ROOT_URL ? [] : [{ label: 'Go to the overview', url: ROOT_URL }]),
  ];
}

/** Where one can go from a request that failed, the likeliest first. A `remedy` is likelier than any. */
export function WaysOn({ exchange, remedy }: { exchange: Exchange; remedy?: ReactNode }): ReactNode {
  const ways = exchange.response ? [...withoutBadQuery(exchange), ...above(exchange)] : [];
  return (
    <div className="ways-on">
      {remedy}
      {ways.map(({ label, url }, index) => (
        <Anchor key={label} href={url} className={remedy || index ? 'button' : 'button primary'}>
          {label}
        </Anchor>
      ))}
      {canGoBack() && <button onClick={() => history.back()}>Go back</button>}
    </div>
  );
}

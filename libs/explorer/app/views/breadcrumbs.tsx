import { Fragment, type ReactNode } from 'react';
import { Anchor } from '../parts/anchor.js';
import { Icon } from '../parts/icon.js';
import { ROOT_URL } from '../settings.js';
import { decoded, segmentsOf } from '../words.js';

export function Breadcrumbs({ url, apiTitle }: { url: string; apiTitle: string }): ReactNode {
  const steps = new URL(url).pathname.split('/').filter(Boolean);
  const start = url.startsWith(ROOT_URL) ? segmentsOf(ROOT_URL).length : 0;
  if (steps.length <= start) return null;
  return (
    <nav className="breadcrumbs" aria-label="Path">
      <Anchor href={ROOT_URL}>{apiTitle}</Anchor>
      {steps.slice(start).map((step, index, shown) => (
        <Fragment key={index}>
          <Icon name="right" />
          {index === shown.length - 1 ? (
            <span>{decoded(step)}</span>
          ) : (
            <Anchor href={`/${steps.slice(0, start + index + 1).join('/')}`} base={url}>
              {decoded(step)}
            </Anchor>
          )}
        </Fragment>
      ))}
    </nav>
  );
}

import { Fragment, useLayoutEffect, useRef, type ReactNode } from 'react';
import { curlOf } from '../curl.js';
import type { Page } from '../navigation.js';
import { Anchor } from '../parts/anchor.js';
import { Status } from '../parts/badges.js';
import { CopyButton } from '../parts/copy-button.js';
import { Icon } from '../parts/icon.js';
import { Tabs } from '../parts/tabs.js';
import { ROOT_URL } from '../settings.js';
import { useShape } from '../shapes.js';
import { textOf } from '../values.js';
import { decoded, segmentsOf, titleOf } from '../words.js';
import { FileView } from './file.js';
import { isDeeperThan } from './folded.js';
import { HeadersView } from './headers.js';
import { Actions } from './links.js';
import { ProblemView } from './problem.js';
import { RawView } from './raw.js';
import { ResourceView } from './resource.js';
import { SchemaView } from './schema.js';

function Breadcrumbs({ url, apiTitle }: { url: string; apiTitle: string }): ReactNode {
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

export function PageView({ page, apiTitle }: { page: Page; apiTitle: string }): ReactNode {
  const { request, response, resource, problem, text } = page;
  const title = resource ? titleOf(resource) : (problem?.problem.title ?? 'Something went wrong');
  const description = textOf(useShape(resource?.schemaUrl)?.schema.description);
  const heading = useRef<HTMLHeadingElement>(null);

  useLayoutEffect(() => {
    document.title = title === apiTitle ? title : `${title} · ${apiTitle}`;
  }, [title, apiTitle]);
  useLayoutEffect(() => {
    if (page.scrollY === undefined) return;
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, page.scrollY);
  }, [page]);

  const data = (): ReactNode => {
    if (!resource) return <ProblemView exchange={page} />;
    // A schema or an OpenAPI description is no resource, and is read as the JSON that it is.
    if (!resource.can('self') && !resource.schemaUrl && isDeeperThan(resource.document, 4))
      return <RawView exchange={page} />;
    return resource.document === undefined ? (
      <FileView exchange={page} />
    ) : (
      <ResourceView key={request.url} resource={resource} />
    );
  };
  const tabs = {
    Data: data,
    ...(text && { Raw: () => <RawView key={request.url} exchange={page} /> }),
    Headers: () => <HeadersView exchange={page} />,
    ...(resource?.schemaUrl && { Schema: () => <SchemaView key={request.url} resource={resource} /> }),
  };

  return (
    <>
      <Breadcrumbs url={request.url} apiTitle={apiTitle} />
      <div className="page-head">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {description && <p className="muted">{description}</p>}
        </div>
        {resource && <Actions resource={resource} />}
      </div>
      <Tabs
        label="Views of the response"
        tabs={tabs}
        aside={
          <div className="tab-aside">
            <Status response={response} />
            <span className="muted timing">{page.milliseconds} ms</span>
            <CopyButton label="Copy as curl" text={() => curlOf(request)} />
          </div>
        }
      />
    </>
  );
}

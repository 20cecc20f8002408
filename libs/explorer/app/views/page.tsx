import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { curlOf } from '../curl.js';
import { useOverdue } from '../in-flight.js';
import type { Page } from '../navigation.js';
import { Status } from '../parts/badges.js';
import { CopyButton } from '../parts/copy-button.js';
import { Tabs } from '../parts/tabs.js';
import { scrollBackTo } from '../scrolling.js';
import { useShape } from '../shapes.js';
import { textOf } from '../values.js';
import { titleOf } from '../words.js';
import { Breadcrumbs } from './breadcrumbs.js';
import { FileView } from './file.js';
import { isDeeperThan } from './folded.js';
import { HeadersView } from './headers.js';
import { Actions } from './links.js';
import { problemTitle, ProblemView } from './problem.js';
import { RawView } from './raw.js';
import { ResourceView } from './resource.js';
import { SchemaView } from './schema.js';

const BARE_TITLE = document.title;

export const NoPageYet = (): ReactNode =>
  useOverdue().length ? <h1>Waiting for the server</h1> : <p className="empty">Loading…</p>;

export function PageView({ page, apiTitle }: { page: Page; apiTitle: string }): ReactNode {
  const { request, response, resource, text } = page;
  const title = resource ? titleOf(resource) : problemTitle(page);
  const description = textOf(useShape(resource?.schemaUrl)?.schema.description);
  const heading = useRef<HTMLHeadingElement>(null);

  useLayoutEffect(() => {
    document.title = title === apiTitle ? title : `${title} · ${apiTitle}`;
    return () => void (document.title = BARE_TITLE);
  }, [title, apiTitle]);
  useLayoutEffect(() => {
    const isFocusLost = document.activeElement === document.body;
    if (page.scrollY !== undefined || isFocusLost) heading.current?.focus({ preventScroll: true });
    return page.scrollY === undefined ? undefined : scrollBackTo(page.scrollY);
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
            <CopyButton label="Copy this page as curl" text={() => curlOf(request)} />
          </div>
        }
      />
    </>
  );
}

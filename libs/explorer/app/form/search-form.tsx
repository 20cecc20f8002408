import { useMemo, useRef, useState, type ReactNode } from 'react';
import { useCommands, type Offer } from '../commands.js';
import { Notice, Violations } from '../parts/notice.js';
import type { Shape } from '../shape.js';
import { queryValue, sentValue } from './form-values.js';
import { useLinkShape } from './link-shape.js';
import { SchemaForm } from './schema-form.js';
import { useSubmission, type Sent } from './submission.js';

// A new search starts at its first page, and the pager leads on from there.
const POSITIONS = ['page', 'offset', 'cursor'];

function LoadedSearchForm({ offer, shape }: { offer: Offer; shape: Shape }): ReactNode {
  const { go } = useCommands();
  const { resource, link } = offer;
  const start = useMemo(
    () => queryValue(shape.property('query'), new URL(resource.base).searchParams),
    [shape, resource],
  );
  const [value, setValue] = useState<unknown>({ query: start });
  const ref = useRef<HTMLElement>(null);
  const { isBusy, refusal, errors, unplaced, submit } = useSubmission(offer, shape, value, ref);
  const [loads] = useState(() => new Map<string, Promise<unknown>>());

  const search = (typed: unknown): void =>
    void submit(
      typed,
      sentValue(shape, typed, undefined) as Sent,
      (loaded) => loaded.response?.ok && go(loaded.request.url, { loaded }),
    );

  return (
    <search ref={ref} className="search">
      <SchemaForm
        className="search-form"
        shape={shape}
        initialValue={value}
        surroundings={{ base: resource.base, ui: link.ui, errors, isBodyAsJson: false, loads }}
        onChange={setValue}
        onSubmit={search}
      >
        <div className="row search-buttons">
          <button className="primary" aria-disabled={isBusy}>
            Search
          </button>
          {Object.keys(start).length > 0 && (
            <button type="button" onClick={() => go(resource.base.split('?')[0])}>
              Clear
            </button>
          )}
        </div>
      </SchemaForm>
      {refusal && (unplaced.length > 0 || !refusal.violations.length) && (
        <Notice tone="bad" title={refusal.title}>
          {refusal.detail && <p>{refusal.detail}</p>}
          <Violations violations={unplaced} />
        </Notice>
      )}
    </search>
  );
}

export function SearchForm({ offer }: { offer: Offer }): ReactNode {
  const shape = useLinkShape(offer, POSITIONS);
  return shape && shape.property('query').names.length > 0 && <LoadedSearchForm offer={offer} shape={shape} />;
}

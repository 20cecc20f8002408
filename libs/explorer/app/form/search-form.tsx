import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useCommands, type Offer } from '../commands.js';
import { draftFor } from '../draft/draft.js';
import { valueOf } from '../draft/entry.js';
import { requestFor } from '../draft/outgoing.js';
import { queryValue } from '../draft/starting-values.js';
import { exchange } from '../exchange.js';
import { Notice, Violations } from '../parts/notice.js';
import { say } from '../say.js';
import type { Shape } from '../shape.js';
import { messageOf } from '../values.js';
import { DraftForm } from './draft-form.js';
import { useLinkShape } from './link-shape.js';
import { plainRefusal, refusalBeforeSending, refusalFrom, type Refusal } from './refusal.js';

// A new search starts at its first page, and the pager leads on from there. What is embedded has a control of its own.
const NOT_ASKED = ['page', 'offset', 'cursor', 'embed'];

function withSameEmbeds(url: string, base: string): string {
  const target = new URL(url);
  for (const names of new URL(base).searchParams.getAll('embed')) target.searchParams.append('embed', names);
  return target.href;
}

function LoadedSearchForm({ offer, shape }: { offer: Offer; shape: Shape }): ReactNode {
  const { go, askForToken } = useCommands();
  const { base } = offer.resource;
  const [draft, setDraft] = useState(() =>
    draftFor(offer, shape, { query: queryValue(shape.property('query'), new URL(base).searchParams) }),
  );
  const [refusal, setRefusal] = useState<Refusal>();
  const [isBusy, setBusy] = useState(false);
  const latest = useRef<AbortController>(undefined);
  useEffect(() => () => latest.current?.abort(), []);

  async function search(signal: AbortSignal): Promise<Refusal | undefined> {
    const own = await refusalBeforeSending(draft);
    if (own) return own;
    const loaded = await exchange({ url: withSameEmbeds(requestFor(draft).url, base) }, signal);
    if (signal.aborted) return undefined;
    if (loaded.response?.ok) return void go(loaded.request.url, { loaded });
    if (loaded.problem?.status === 401) askForToken();
    return refusalFrom(draft, loaded);
  }

  async function submit(): Promise<void> {
    latest.current?.abort();
    const { signal } = (latest.current = new AbortController());
    setBusy(true);
    const next = await search(signal).catch((error) => plainRefusal(say('Not sent'), messageOf(error)));
    if (signal.aborted) return;
    setRefusal(next);
    setBusy(false);
  }

  const isFiltered = Object.keys(valueOf(draft.start.members!.get('query')) as object).length > 0;
  return (
    <search className="search">
      <DraftForm
        className="search-form"
        draft={draft}
        refusal={refusal}
        onChange={setDraft}
        onSubmit={() => void submit()}
      >
        <div className="row search-buttons">
          <button className="primary" aria-disabled={isBusy}>
            {say('Search')}
          </button>
          {isFiltered && (
            <button type="button" onClick={() => go(withSameEmbeds(base.split('?')[0], base))}>
              {say('Clear')}
            </button>
          )}
        </div>
      </DraftForm>
      {refusal && (refusal.unplaced.length > 0 || !refusal.errors.length) && (
        <Notice tone="bad" title={refusal.title}>
          {refusal.detail && <p>{refusal.detail}</p>}
          <Violations violations={refusal.unplaced} />
        </Notice>
      )}
    </search>
  );
}

export function SearchForm({ offer }: { offer: Offer }): ReactNode {
  const shape = useLinkShape(offer, NOT_ASKED);
  return shape && shape.property('query').names.length > 0 && <LoadedSearchForm offer={offer} shape={shape} />;
}

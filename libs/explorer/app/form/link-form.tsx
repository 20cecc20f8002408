import { useEffect, useRef, useState, type ReactNode } from 'react';
import { memberOf, methodOf } from '../../../client/internal.js';
import { addressedUrl, isLocal, webUrl } from '../address.js';
import { useCommands, type Offer } from '../commands.js';
import { curlOf } from '../curl.js';
import { completed, type Exchange } from '../exchange.js';
import { Anchor } from '../parts/anchor.js';
import { CopyButton } from '../parts/copy-button.js';
import { Notice, Violations } from '../parts/notice.js';
import type { Shape } from '../shape.js';
import { isSame, textOf } from '../values.js';
import { linkLabel, titleOf } from '../words.js';
import { ConflictNotice, reload, type Conflict } from './conflict.js';
import { useDraft } from './draft.js';
import { patchOf, sentValue } from './form-values.js';
import { SchemaForm } from './schema-form.js';
import { requestFor, useSubmission, type Sent } from './submission.js';

export interface FormEndings {
  onDone: (result: Exchange) => Promise<void>;
  onClose: () => void;
}

interface LinkFormProps extends FormEndings {
  offer: Offer;
  shape: Shape;
  conflict?: Conflict;
  onConflict: (conflict?: Conflict) => void;
}

function Preface({ offer: { resource, link }, hasFields }: { offer: Offer; hasFields: boolean }): ReactNode {
  const isDestructive = methodOf(link) === 'DELETE';
  const description = textOf(link.description);
  if (hasFields && !isDestructive && !link.deprecation && !description) return null;
  return (
    <div className="dialog-body">
      {description && <p>{description}</p>}
      {link.deprecation && (
        <Notice tone="warning" title="This link is going away">
          <Anchor href={link.deprecation} base={resource.base}>
            Read the notice
          </Anchor>
        </Notice>
      )}
      {isDestructive && (
        <p>
          Send this DELETE for <strong>{titleOf(resource)}</strong>? There may be no way to undo it.
        </p>
      )}
      {!isDestructive && !hasFields && <p>This action takes no input.</p>}
    </div>
  );
}

export function LinkForm({ offer, shape, conflict, onConflict, onDone, onClose }: LinkFormProps): ReactNode {
  const { go } = useCommands();
  const { resource, rel, link } = offer;
  const method = methodOf(link);
  const ref = useRef<HTMLDivElement>(null);
  const draft = useDraft(offer, shape);
  const { isBusy, refusal, errors, unplaced, submit } = useSubmission(offer, shape, draft.value, ref);
  const [isBodyAsJson, setBodyAsJson] = useState(false);
  const [loads] = useState(() => new Map<string, Promise<unknown>>());
  useEffect(
    () => ref.current?.querySelector<HTMLElement>('.fields :is(input, select, textarea), [data-autofocus]')?.focus(),
    [],
  );

  function sentFor(value: unknown): Sent {
    const sent = sentValue(shape, value, draft.start) as Sent;
    if (isBodyAsJson) return { ...sent, body: memberOf(value, 'body') };
    const isPatch = method === 'PATCH' && webUrl(link.href, resource.base) === resource.url;
    return isPatch ? { ...sent, body: patchOf(shape.property('body'), sent.body, resource.data) } : sent;
  }

  async function answered(result: Exchange): Promise<void> {
    const isStale = result.problem?.status === 412;
    onConflict(isStale ? await reload(offer) : undefined);
    if (isStale) go(addressedUrl(), { history: 'stay' });
    if (!result.response?.ok) return;
    draft.discard();
    await onDone(result);
  }

  function send(value: unknown): void {
    const sent = sentFor(value);
    const url = method === 'GET' && Object.keys(sent.query ?? {}).length ? webUrl(link.href, resource.base) : undefined;
    if (url && !isLocal(url)) open(requestFor(offer, sent).url, '_blank', 'noreferrer');
    else void submit(value, sent, answered);
  }

  function toggleJson(): void {
    draft.replace(isBodyAsJson ? draft.value : sentValue(shape, draft.value, draft.start));
    setBodyAsJson(!isBodyAsJson);
  }

  const isDestructive = method === 'DELETE';
  return (
    <div ref={ref} className="dialog-form">
      <Preface offer={offer} hasFields={shape.names.length > 0} />
      <SchemaForm
        key={draft.edition}
        className="link-form"
        shape={shape}
        initialValue={draft.value}
        surroundings={{ base: resource.base, ui: link.ui, errors, isBodyAsJson, loads }}
        onChange={draft.change}
        onSubmit={send}
      >
        {refusal && (
          <div className="dialog-notice">
            {conflict && refusal.status === 412 ? (
              <ConflictNotice {...conflict} />
            ) : (
              <Notice tone="bad" title={refusal.title}>
                {refusal.detail && <p>{refusal.detail}</p>}
                <Violations violations={unplaced} />
              </Notice>
            )}
          </div>
        )}
        <div className="dialog-foot">
          <div className="row tools">
            <CopyButton label="Copy as curl" text={() => curlOf(completed(requestFor(offer, sentFor(draft.value))))} />
            {link.body && !link.content_type?.startsWith('multipart/') && (
              <button type="button" className="quiet" onClick={toggleJson}>
                {isBodyAsJson ? 'Edit as form' : 'Edit as JSON'}
              </button>
            )}
            {!isSame(draft.value, draft.start) && (
              <button type="button" className="quiet" onClick={() => draft.replace(draft.start)}>
                Reset
              </button>
            )}
          </div>
          <button type="button" data-autofocus={isDestructive || undefined} onClick={onClose}>
            Cancel
          </button>
          <button
            className={isDestructive ? 'danger' : 'primary'}
            data-autofocus
            aria-disabled={isBusy}
            disabled={conflict?.isWithdrawn}
          >
            {method === 'GET' ? 'Go' : linkLabel(rel, link)}
          </button>
        </div>
      </SchemaForm>
    </div>
  );
}

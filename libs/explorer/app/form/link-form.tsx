import { useEffect, useRef, type ReactNode } from 'react';
import { methodOf } from '../../../client/internal.js';
import { isLocal, webUrl } from '../address.js';
import { useCommands } from '../commands.js';
import { curlOf } from '../curl.js';
import { asFields, asJson, draftFor, isEdited, type Draft } from '../draft/draft.js';
import { faultsIn, requestFor, sentFor } from '../draft/outgoing.js';

import { completed } from '../exchange.js';
import { CopyButton } from '../parts/copy-button.js';
import { Notice } from '../parts/notice.js';
import { say } from '../say.js';
import type { Shape } from '../shape.js';
import { linkLabel } from '../words.js';
import type { Action } from './action.js';
import { DraftForm } from './draft-form.js';
import { Changes, Doubt, Preface, RefusalNotice } from './form-notices.js';
import { isAnswer, refusalBeforeSending } from './refusal.js';
import { notJson } from './send.js';

export interface FormControls {
  action: Action;
  onSend: (askForToken: () => void) => void;
  onClose: () => void;
}

/** Its JSON would lack what is not yet a value, and could not show a choice that is still to be made. */
const fitsJson = (draft: Draft): boolean => !faultsIn(draft).some(({ rule }) => /^(conflict|syntax)$/.test(rule));

/** There is no `shape` while the draft has yet to follow the latest offer. */
export function LinkForm({ action, shape, onSend, onClose }: FormControls & { shape?: Shape }): ReactNode {
  const { offer, refusal, isSending, isKept, inDoubt, withdrawn } = action.state;
  const draft = action.state.draft!;
  const { resource, rel, link } = draft.offer;
  const method = methodOf(link);
  const { askForToken } = useCommands();
  const ref = useRef<HTMLDivElement>(null);
  useEffect(
    () => ref.current?.querySelector<HTMLElement>('.fields :is(input, select, textarea), [data-autofocus]')?.focus(),
    [],
  );

  function submit(): void {
    const url = method === 'GET' && Object.keys(sentFor(draft).query ?? {}).length && webUrl(link.href, resource.base);
    if (url && !isLocal(url)) open(requestFor(draft).url, '_blank', 'noreferrer');
    else if (shape) onSend(askForToken);
  }

  async function toggleJson(): Promise<void> {
    if (draft.json === undefined && !fitsJson(draft))
      return action.update({ refusal: await refusalBeforeSending(draft) });
    try {
      action.update({ draft: draft.json === undefined ? asJson(draft) : asFields(draft), refusal: undefined });
    } catch (error) {
      action.update({ refusal: notJson(error) });
    }
  }

  function curl(): string {
    const read = asFields(draft);
    if (!fitsJson(read)) throw new Error('The form is not ready to be sent.');
    return curlOf(completed(requestFor(read, action.idempotencyKeyFor(read))));
  }

  const reset = (): void =>
    action.update({
      draft: shape ? draftFor(offer, shape, { output: draft.output }) : draft,
      isKept: false,
      refusal: undefined,
      changes: undefined,
    });
  const discard = (
    <button type="button" onClick={reset}>
      {say('Discard the draft')}
    </button>
  );
  const isPassing = !isAnswer(refusal) && !inDoubt && !refusal?.errors.length && !refusal?.unplaced.length;
  const isDestructive = method === 'DELETE';
  return (
    <div ref={ref} className="dialog-form">
      <Preface offer={draft.offer} hasFields={draft.shape.names.length > 0} />
      {isKept && !isAnswer(refusal) && (
        <div className="dialog-notice kept">
          <Notice tone="warning" title={say('This is your draft from earlier')} controls={isEdited(draft) && discard}>
            {inDoubt && !refusal && <Doubt {...action.state} />}
            <Changes {...action.state} />
          </Notice>
        </div>
      )}
      <DraftForm
        className="link-form"
        draft={draft}
        refusal={refusal}
        isLocked={isSending}
        onChange={(next) => action.update({ draft: next, ...(isPassing && { refusal: undefined }) })}
        onSubmit={submit}
      >
        {refusal && (
          <div className="dialog-notice">
            <RefusalNotice {...action.state} />
          </div>
        )}

        <div className="dialog-foot">
          <div className="row tools">
            <CopyButton label={say('Copy as curl')} text={curl} />
            {link.body && !link.content_type?.startsWith('multipart/') && (
              <button type="button" className="quiet" disabled={isSending} onClick={() => void toggleJson()}>
                {draft.json === undefined ? say('Edit as JSON') : say('Edit as form')}
              </button>
            )}
            {isEdited(draft) && !isKept && (
              <button type="button" className="quiet" disabled={isSending} onClick={reset}>
                {say('Reset')}
              </button>
            )}
          </div>
          <button type="button" data-autofocus={isDestructive || undefined} onClick={onClose}>
            {isSending ? say('Close') : say('Cancel')}
          </button>
          <button
            className={isDestructive ? 'danger' : 'primary'}
            data-autofocus
            aria-disabled={!!isSending || !shape}
            disabled={!!withdrawn}
          >
            {method === 'GET' ? say('Go') : linkLabel(rel, link)}
          </button>
        </div>
      </DraftForm>
    </div>
  );
}

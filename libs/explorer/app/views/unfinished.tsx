import type { ReactNode } from 'react';
import type { Action } from '../form/action.js';
import { Doubt } from '../form/form-notices.js';
import { IconButton } from '../parts/icon.js';
import { Notice } from '../parts/notice.js';
import { say } from '../say.js';
import { linkLabel, titleOf } from '../words.js';

/** An action whose form was closed while it was being sent. It stays on every page until the user has seen its end. */
export function Unfinished({ action, onOpen }: { action: Action; onOpen: () => void }): ReactNode {
  const { offer, isSending, refusal, inDoubt } = action.state;
  const label = `${linkLabel(offer.rel, offer.link)} (${titleOf(offer.resource)})`;
  if (isSending) return <Notice tone="warning" title={`${label}: ${say('waiting for the server')}`} />;
  return (
    <Notice
      tone={inDoubt ? 'warning' : 'bad'}
      title={`${label}: ${refusal?.title}`}
      controls={<IconButton icon="close" label="Dismiss" onClick={() => action.update({ isUnseen: false })} />}
    >
      {refusal?.detail && <p>{refusal.detail}</p>}
      {inDoubt && <Doubt {...action.state} />}
      <button onClick={onOpen}>{say('Open the form again')}</button>
    </Notice>
  );
}

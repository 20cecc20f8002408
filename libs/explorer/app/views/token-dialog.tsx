import { useId, useState, type ReactNode, type SubmitEvent } from 'react';
import { authorize, useAuthorization } from '../authorization.js';
import { Dialog } from '../parts/dialog.js';
import { Notice } from '../parts/notice.js';
import { useTokenRefusal } from '../token-refusal.js';

export function TokenDialog({ onClose }: { onClose: () => void }): ReactNode {
  const id = useId();
  const isSignedIn = !!useAuthorization();
  const refusal = useTokenRefusal();
  const [text, setText] = useState('');
  const isSendable = /^[ -~]*$/.test(text.trim());

  function use(value: string): void {
    authorize(value);
    onClose();
  }
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (isSendable && text.trim()) use(text);
  }

  return (
    <Dialog title="Authorization" look="box" onClose={onClose}>
      <form className="dialog-form" onSubmit={submit}>
        <div className="dialog-body">
          {refusal && (
            <Notice tone="bad" title="The server refused your token">
              <p>
                It answered <code>{refusal}</code> with 401.
              </p>
            </Notice>
          )}
          <div className="field">
            <label htmlFor={id}>Token or header value</label>
            <input
              id={id}
              type="password"
              autoComplete="off"
              placeholder="Bearer …"
              data-autofocus
              aria-describedby={`${id}-help`}
              aria-invalid={!isSendable}
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
            <p id={`${id}-help`} className={isSendable ? 'help' : 'error'}>
              {isSendable
                ? `Sent in the Authorization header to ${location.host} alone, and kept until this tab closes. A bare token is sent as Bearer.`
                : 'A header can hold only ASCII characters.'}
            </p>
          </div>
          {isSignedIn && (
            <p>
              Changing the token or signing out drops unsent forms. An action that is being sent goes on, but its answer
              is not shown.
            </p>
          )}
        </div>
        <div className="dialog-foot">
          {isSignedIn && (
            <button type="button" onClick={() => use('')}>
              Sign out
            </button>
          )}
          <button className="primary">Save</button>
        </div>
      </form>
    </Dialog>
  );
}

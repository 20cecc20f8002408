import { useCallback, useEffect, useRef, useState, type ReactNode } from 'react';
import { addressedUrl } from './address.js';
import type { Offer } from './commands.js';
import type { Exchange } from './exchange.js';
import { Action, useActions } from './form/action.js';
import { FormDialog } from './form/form-dialog.js';
import { mayOutdatePage, send } from './form/send.js';
import type { Move } from './navigation.js';
import { nextMove } from './next-move.js';
import { OutcomeView, type Outcome } from './views/outcome.js';
import { Unfinished } from './views/unfinished.js';

interface Acting {
  openForm: (offer: Offer) => void;
  /** Takes the last outcome off the page. */
  dismiss: () => void;
  notices: ReactNode;
  dialog: ReactNode;
}

/** The open form, and what came of those that were sent. */
export function useActing(page: Exchange | undefined, go: (url: string, move?: Move) => Promise<void>): Acting {
  const actions = useActions();
  const [open, setOpen] = useState<Action>();
  const [outcome, setOutcome] = useState<Outcome>();
  // A request outlives the drawing in which it began.
  const now = useRef({ open, page });
  useEffect(() => void (now.current = { open, page }));
  const dismiss = useCallback(() => setOutcome(undefined), []);
  const openForm = useCallback((offer: Offer) => setOpen(Action.open(offer)), []);

  useEffect(() => {
    const leave = (): void => [setOpen, setOutcome].forEach((set) => set(undefined));
    addEventListener('popstate', leave);
    return () => removeEventListener('popstate', leave);
  }, []);

  async function act(action: Action, askForToken: () => void): Promise<void> {
    const attempt = await send(action);
    if (!action.isCurrent) return;
    const isOpen = now.current.open === action;
    const refresh = (): Promise<void> => go(addressedUrl(), { history: 'stay' });

    if (!attempt?.result.response?.ok) {
      if (!isOpen) action.update({ isUnseen: true });
      else if (attempt?.result.response?.status === 401) askForToken();
      if (attempt && mayOutdatePage(attempt.result)) await refresh();
      return;
    }
    // Someone who has closed the form is not taken elsewhere by its late answer.
    const { url, ...move } = nextMove(now.current.page!, attempt.result);
    if (isOpen || move.history === 'replace') await go(url, move);
    else if (!move.loaded) await refresh();
    if (!action.isCurrent) return;
    action.end();
    setOpen((current) => (current === action ? undefined : current));
    if (!move.loaded) setOutcome({ ...attempt, wasOpen: isOpen });
  }

  const unfinished = actions.filter((each) => each !== open && (each.state.isSending || each.state.isUnseen));
  return {
    openForm,
    dismiss,
    notices: (
      <>
        {unfinished.map((action) => (
          <Unfinished
            key={action.key}
            action={action}
            onOpen={() => (action.update({ isUnseen: false }), setOpen(action))}
          />
        ))}
        <div role="status">{outcome && <OutcomeView {...outcome} page={page} onDismiss={dismiss} />}</div>
      </>
    ),
    dialog: open && (
      <FormDialog
        key={open.key}
        action={open}
        onSend={(askForToken) => void act(open, askForToken)}
        onClose={() => setOpen(undefined)}
      />
    ),
  };
}

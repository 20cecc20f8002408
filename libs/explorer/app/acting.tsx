import { useCallback, useEffect, useState, type ReactNode } from 'react';
import type { Offer } from './commands.js';
import type { Exchange } from './exchange.js';
import { FormDialog } from './form/form-dialog.js';
import type { Move } from './navigation.js';
import { nextMove } from './next-move.js';
import { OutcomeView, type Outcome } from './views/outcome.js';
import { linkLabel } from './words.js';

interface Acting {
  openForm: (offer: Offer) => void;
  /** Takes the last outcome off the page. */
  dismiss: () => void;
  notices: ReactNode;
  dialog: ReactNode;
}

/** The open form, and what came of those that were sent. */
export function useActing(page: Exchange | undefined, go: (url: string, move?: Move) => Promise<void>): Acting {
  const [offer, setOffer] = useState<Offer>();
  const [outcome, setOutcome] = useState<Outcome>();
  const dismiss = useCallback(() => setOutcome(undefined), []);

  useEffect(() => {
    const leave = (): void => [setOffer, setOutcome].forEach((set) => set(undefined));
    addEventListener('popstate', leave);
    return () => removeEventListener('popstate', leave);
  }, []);

  async function finish({ rel, link }: Offer, result: Exchange): Promise<void> {
    const { url, ...move } = nextMove(page!, result);
    await go(url, move);
    setOffer(undefined);
    setOutcome(move.loaded ? undefined : { label: linkLabel(rel, link), result });
  }

  return {
    openForm: setOffer,
    dismiss,
    notices: <div role="status">{outcome && <OutcomeView {...outcome} onDismiss={dismiss} />}</div>,
    dialog: offer && (
      <FormDialog offer={offer} onDone={(result) => finish(offer, result)} onClose={() => setOffer(undefined)} />
    ),
  };
}

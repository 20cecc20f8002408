import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Resource } from '../../client/index.js';
import { useAuthorization } from './authorization.js';
import { CommandsContext, type Commands, type Offer } from './commands.js';
import { client, type Exchange } from './exchange.js';
import { FormDialog } from './form/form-dialog.js';
import { useNavigation } from './navigation.js';
import { Boundary } from './parts/boundary.js';
import { nextMove } from './next-move.js';
import { Masthead } from './views/masthead.js';
import { OutcomeView, type Outcome } from './views/outcome.js';
import { PageView } from './views/page.js';
import { Sidebar } from './views/sidebar.js';
import { TokenDialog } from './views/token-dialog.js';
import { linkLabel, nameOf } from './words.js';

function useRoot(): Resource<unknown> | undefined {
  const [root, setRoot] = useState<Resource<unknown>>();
  const authorization = useAuthorization();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    client.root({ signal }).then(setRoot, () => signal.aborted || setRoot(undefined));
    return () => controller.abort();
  }, [authorization]);
  return root;
}

export function Explorer(): ReactNode {
  const { page, isLoading, go } = useNavigation();
  const root = useRoot();
  const [offer, setOffer] = useState<Offer>();
  const [outcome, setOutcome] = useState<Outcome>();
  const [isAskingForToken, setAskingForToken] = useState(false);

  const commands = useMemo<Commands>(
    () => ({
      go: (url, move) => void go(url, move).then(() => setOutcome(undefined)),
      openForm: setOffer,
      askForToken: () => setAskingForToken(true),
    }),
    [go],
  );

  useEffect(() => {
    const leave = (): void => [setOffer, setOutcome].forEach((set) => set(undefined));
    addEventListener('popstate', leave);
    return () => removeEventListener('popstate', leave);
  }, []);

  // After a token was entered or removed, a refusal is shown without asking again.
  useEffect(() => {
    if (page?.problem?.status === 401 && page.scrollY !== undefined) setAskingForToken(true);
  }, [page]);

  async function finish({ rel, link }: Offer, result: Exchange): Promise<void> {
    const { url, ...move } = nextMove(page!, result);
    await go(url, move);
    setOffer(undefined);
    setOutcome(move.loaded ? undefined : { label: linkLabel(rel, link), result });
  }

  const apiTitle = nameOf(root?.data) ?? 'API';
  return (
    <CommandsContext value={commands}>
      <button className="skip" onClick={() => document.querySelector('h1')?.focus()}>
        Skip to content
      </button>
      <Masthead title={apiTitle} root={root} url={page?.request.url} isLoading={isLoading} />
      <div className="frame">
        <Sidebar root={root} url={page?.request.url} />
        <main aria-busy={isLoading}>
          <div role="status">{outcome && <OutcomeView {...outcome} onDismiss={() => setOutcome(undefined)} />}</div>
          {page ? (
            <Boundary resetKey={page} text={page.text}>
              <PageView page={page} apiTitle={apiTitle} />
            </Boundary>
          ) : (
            <p className="empty">Loading…</p>
          )}
        </main>
      </div>
      {offer && (
        <FormDialog offer={offer} onDone={(result) => finish(offer, result)} onClose={() => setOffer(undefined)} />
      )}
      {isAskingForToken && <TokenDialog onClose={() => setAskingForToken(false)} />}
    </CommandsContext>
  );
}

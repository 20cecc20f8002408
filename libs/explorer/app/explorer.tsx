import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Resource } from '../../client/index.js';
import { useActing } from './acting.js';
import { useAuthorization } from './authorization.js';
import { CommandsContext, type Commands } from './commands.js';
import { client } from './exchange.js';
import { useNavigation } from './navigation.js';
import { Boundary } from './parts/boundary.js';
import { Masthead } from './views/masthead.js';
import { PageView } from './views/page.js';
import { Sidebar } from './views/sidebar.js';
import { TokenDialog } from './views/token-dialog.js';
import { nameOf } from './words.js';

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
  const { openForm, dismiss, notices, dialog } = useActing(page, go);
  const [isAskingForToken, setAskingForToken] = useState(false);

  const commands = useMemo<Commands>(
    () => ({
      go: (url, move) => void go(url, move).then(dismiss),
      openForm,
      askForToken: () => setAskingForToken(true),
    }),
    [go, openForm, dismiss],
  );

  // After a token was entered or removed, a refusal is shown without asking again.
  useEffect(() => {
    if (page?.problem?.status === 401 && page.scrollY !== undefined) setAskingForToken(true);
  }, [page]);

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
          {notices}
          {page ? (
            <Boundary resetKey={page} text={page.text}>
              <PageView page={page} apiTitle={apiTitle} />
            </Boundary>
          ) : (
            <p className="empty">Loading…</p>
          )}
        </main>
      </div>
      {dialog}
      {isAskingForToken && <TokenDialog onClose={() => setAskingForToken(false)} />}
    </CommandsContext>
  );
}

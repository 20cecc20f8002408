import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { useActing } from './acting.js';
import { addressedUrl } from './address.js';
import { onAuthorize, useSession } from './authorization.js';
import { CommandsContext, type Commands } from './commands.js';
import { useNavigation } from './navigation.js';
import { Boundary } from './parts/boundary.js';
import { Waiting } from './parts/waiting.js';
import { useRoot } from './root.js';
import { Masthead } from './views/masthead.js';
import { NoPageYet, PageView } from './views/page.js';
import { Sidebar } from './views/sidebar.js';
import { TokenDialog } from './views/token-dialog.js';
import { nameOf } from './words.js';

/** All that is drawn belongs to one token, and ends with it. */
export const Explorer = (): ReactNode => <SessionView key={useSession().number} />;

function SessionView(): ReactNode {
  const { page, isLoading, loads, go } = useNavigation();
  const root = useRoot(loads);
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

  // The first token inherits what was typed, but not what was answered.
  useEffect(() => onAuthorize(dismiss), [dismiss]);

  // After a token was entered or removed, a refusal is shown without asking again.
  useEffect(() => {
    if (page?.problem?.status === 401 && page.scrollY !== undefined) setAskingForToken(true);
  }, [page]);

  const apiTitle = nameOf(root?.data) ?? 'API';
  const url = page?.request.url ?? addressedUrl();
  return (
    <CommandsContext value={commands}>
      <button className="skip" onClick={() => document.querySelector('h1')?.focus()}>
        Skip to content
      </button>
      <Masthead title={apiTitle} root={root} url={url} isLoading={isLoading} />
      <div className="frame">
        <Sidebar root={root} url={url} />
        <main aria-busy={isLoading}>
          {notices}
          {page ? (
            <Boundary resetKey={page} text={page.text}>
              <PageView page={page} apiTitle={apiTitle} />
            </Boundary>
          ) : (
            <NoPageYet />
          )}
          <Waiting />
        </main>
      </div>
      {dialog}
      {isAskingForToken && <TokenDialog onClose={() => setAskingForToken(false)} />}
    </CommandsContext>
  );
}

import type { ReactNode, SubmitEvent } from 'react';
import type { Resource } from '../../../client/index.js';
import { memberOf } from '../../../client/internal.js';
import { isLocal, pathAndQuery, webUrl } from '../address.js';
import { useAuthorization } from '../authorization.js';
import { useCommands } from '../commands.js';
import { Anchor } from '../parts/anchor.js';
import { Icon, IconButton } from '../parts/icon.js';
import { ROOT_URL } from '../settings.js';
import { useTokenRefusal } from '../token-refusal.js';
import { textOf } from '../values.js';

interface MastheadProps {
  title: string;
  root?: Resource<unknown>;
  url: string;
  isLoading: boolean;
}

export function Masthead({ title, root, url, isLoading }: MastheadProps): ReactNode {
  const { go, askForToken } = useCommands();
  const isRefused = !!useTokenRefusal();
  const isSignedIn = !!useAuthorization() && !isRefused;
  const version = textOf(memberOf(root?.data, 'version'));

  function visit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const input = event.currentTarget.querySelector('input')!;
    const target = webUrl(input.value.trim(), ROOT_URL);
    if (target && isLocal(target)) return go(target);
    input.setCustomValidity(`Enter a path on ${location.host}.`);
    input.reportValidity();
  }

  return (
    <header className="masthead">
      <Anchor href={ROOT_URL} className="brand">
        <span className="logo">
          <Icon name="sail" />
        </span>
        <span className="brand-name">{title}</span>
        {version && <span className="version">{version}</span>}
      </Anchor>
      <form className="address" onSubmit={visit}>
        <span aria-hidden="true">GET</span>
        <input
          key={url}
          aria-label="Address"
          defaultValue={pathAndQuery(url)}
          autoComplete="off"
          spellCheck={false}
          autoCapitalize="off"
          onInput={(event) => event.currentTarget.setCustomValidity('')}
        />
        <IconButton icon="refresh" label="Refresh" onClick={() => go(url, { history: 'stay' })} />
      </form>
      <button className={isSignedIn ? 'signed-in' : undefined} onClick={askForToken}>
        <Icon name={isSignedIn ? 'check' : 'key'} />
        {isSignedIn ? 'Authorized' : 'Authorize'}
        {isRefused && <span className="pill bad">Token refused</span>}
      </button>
      {isLoading && <div className="progress" role="progressbar" aria-label="Loading" />}
    </header>
  );
}

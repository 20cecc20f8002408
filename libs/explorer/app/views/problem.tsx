import type { ReactNode } from 'react';
import { useAuthorization } from '../authorization.js';
import { useCommands } from '../commands.js';
import type { Exchange } from '../exchange.js';
import { Card } from '../parts/card.js';
import { Violations } from '../parts/notice.js';

const EXPLANATIONS: Record<number, string> = {
  401: 'The server wants to know who is asking.',
  403: 'The server does not let this caller see this.',
  404: 'There is nothing at this address.',
};

export function ProblemView({ exchange: { problem, failure, request, response } }: { exchange: Exchange }): ReactNode {
  const { go, askForToken } = useCommands();
  const isSignedIn = !!useAuthorization();
  const { status = 0, title, detail } = problem?.problem ?? {};
  const explanation =
    status === 401 && isSignedIn ? 'The server did not accept the Authorization header.' : EXPLANATIONS[status];
  return (
    <Card>
      <div className="problem">
        {problem && <p className="problem-status">{status}</p>}
        <p>{failure ?? (detail !== title ? detail : undefined) ?? explanation ?? title}</p>
        {!response && (
          <p className="muted">
            If it redirects to another origin, as a signed download does,{' '}
            <a href={request.url} target="_blank" rel="noreferrer">
              open it in a new tab
            </a>
            .
          </p>
        )}
        <Violations violations={problem?.errors ?? []} />
        {status === 401 || status === 403 ? (
          <button className="primary" onClick={askForToken}>
            {isSignedIn ? 'Use another token' : 'Enter a token'}
          </button>
        ) : (
          <button onClick={() => go(request.url, { history: 'stay' })}>Try again</button>
        )}
      </div>
    </Card>
  );
}

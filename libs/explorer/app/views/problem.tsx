import type { ReactNode } from 'react';
import { useAuthorization } from '../authorization.js';
import { useCommands } from '../commands.js';
import type { Exchange } from '../exchange.js';
import { Method } from '../parts/badges.js';
import { Card } from '../parts/card.js';
import { Violations } from '../parts/notice.js';
import { WaysOn } from './ways-on.js';

const EXPLANATIONS: Record<number, string> = {
  400: 'The server does not understand this address.',
  401: 'The server wants to know who is asking.',
  403: 'The server does not let this caller see this.',
  404: 'There is nothing at this address.',
  405: 'This address cannot be read.',
};

export function problemTitle({ problem, response, isRedirectedAway }: Exchange): string {
  if (response) return problem?.problem.title ?? 'Something went wrong';
  return isRedirectedAway ? 'Redirected' : 'No answer';
}

function NoResponse({
  exchange: { request, failure, isStopped, isRedirectedAway },
}: {
  exchange: Exchange;
}): ReactNode {
  if (isStopped) return <p>You stopped waiting for the server.</p>;
  return isRedirectedAway ? (
    <p>
      This address redirects to where the explorer cannot follow, as a signed download does.{' '}
      <a href={request.url} target="_blank" rel="noreferrer">
        Open it in a new tab
      </a>
      .
    </p>
  ) : (
    <>
      <p>{location.host} cannot be reached. Check that the server is running and that you are online.</p>
      <p className="muted">The browser says: {failure}</p>
    </>
  );
}

function Allowed({ response }: { response: Response }): ReactNode {
  const methods = (response.headers.get('allow')?.match(/[^\s,]+/g) ?? []).filter((each) => each !== 'OPTIONS');
  if (!methods.length) return null;
  return (
    <>
      <p className="row">
        It takes{' '}
        {methods.map((method, index) => (
          <Method key={index} method={method} />
        ))}
      </p>
      <p className="muted">Look for the action on the resource that offers it.</p>
    </>
  );
}

export function ProblemView({ exchange }: { exchange: Exchange }): ReactNode {
  const { problem, failure, request, response } = exchange;
  const { go, askForToken } = useCommands();
  const isSignedIn = !!useAuthorization();
  const { status = 0, title, detail } = problem?.problem ?? {};
  const explanation =
    status === 401 && isSignedIn ? 'The server did not accept the Authorization header.' : EXPLANATIONS[status];

  function remedy(): ReactNode {
    // The address is at fault, so asking again would not help.
    if ([400, 404, 405, 414, 422].includes(status) || exchange.isRedirectedAway) return undefined;
    return status === 401 || status === 403 ? (
      <button className="primary" onClick={askForToken}>
        {isSignedIn ? 'Use another token' : 'Enter a token'}
      </button>
    ) : (
      <button className="primary" onClick={() => go(request.url, { history: 'stay' })}>
        Try again
      </button>
    );
  }

  return (
    <Card>
      <div className="problem">
        {problem && <p className="problem-status">{status}</p>}
        {response ? (
          <p>{failure ?? (detail !== title ? detail : undefined) ?? explanation ?? title}</p>
        ) : (
          <NoResponse exchange={exchange} />
        )}
        {response?.status === 405 && <Allowed response={response} />}
        <Violations violations={problem?.errors ?? []} />
        <WaysOn exchange={exchange} remedy={remedy()} />
      </div>
    </Card>
  );
}

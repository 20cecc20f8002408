import type { ReactNode } from 'react';
import { memberOf } from '../../../client/internal.js';
import { authorize } from '../authorization.js';
import { curlOf } from '../curl.js';
import { mediaTypeOf, type Exchange } from '../exchange.js';
import { statusOf } from '../parts/badges.js';
import { Card } from '../parts/card.js';
import { CopyButton } from '../parts/copy-button.js';
import { IconButton } from '../parts/icon.js';
import { Notice } from '../parts/notice.js';
import { ANY_SHAPE, useShape } from '../shapes.js';
import { FileView } from './file.js';
import { HeaderList } from './headers.js';
import { Body } from './raw.js';
import { Value } from './value.js';

const TOKEN_MEMBERS = ['access_token', 'accessToken', 'token', 'jwt'];

export interface Outcome {
  label: string;
  result: Exchange;
}

/** What came of an action. A resource is on the page below; any other result is shown here. */
export function OutcomeView({ label, result, onDismiss }: Outcome & { onDismiss: () => void }): ReactNode {
  const { request, response, resource, text } = result;
  const shape = useShape(resource?.schemaUrl) ?? ANY_SHAPE;
  const isJson = resource?.document !== undefined;
  const isOnPage = resource?.can('self') && (resource.url !== request.url || request.method !== 'POST');
  const token = TOKEN_MEMBERS.map((name) => memberOf(resource?.data, name)).find((value) => typeof value === 'string');

  return (
    <Notice
      tone="good"
      title={`${label}: ${statusOf(response!)}`}
      controls={<IconButton icon="close" label="Dismiss" onClick={onDismiss} />}
    >
      {result.failure && <p>{result.failure}</p>}
      {isJson && !isOnPage && (
        <Card>
          <Value value={resource.data} shape={shape} />
        </Card>
      )}
      {resource && !isJson && mediaTypeOf(response) && text !== '' && <FileView exchange={result} />}
      {token && /^[!-~]+$/.test(token) && (
        <button className="primary" onClick={() => (authorize(token), onDismiss())}>
          Use this token
        </button>
      )}
      <details>
        <summary>Response</summary>
        <Card
          title={`${request.method} ${request.url.replace(location.origin, '')}`}
          controls={<CopyButton label="Copy as curl" text={() => curlOf(request)} />}
        >
          <HeaderList headers={[...response!.headers]} />
          {text && <Body exchange={result} />}
        </Card>
      </details>
    </Notice>
  );
}

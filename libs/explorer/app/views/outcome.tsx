import type { ReactNode } from 'react';
import { memberOf } from '../../../client/internal.js';
import { authorize } from '../authorization.js';
import { curlOf } from '../curl.js';
import { bodyOf, type Draft } from '../draft/draft.js';
import { keptIn } from '../draft/patch.js';
import { writable } from '../draft/starting-values.js';
import { mediaTypeOf, type Exchange } from '../exchange.js';
import type { Attempt } from '../form/send.js';
import { Anchor } from '../parts/anchor.js';
import { statusOf } from '../parts/badges.js';
import { Card } from '../parts/card.js';
import { CopyButton } from '../parts/copy-button.js';
import { IconButton } from '../parts/icon.js';
import { Notice } from '../parts/notice.js';
import { ANY_SHAPE, useShape } from '../shapes.js';
import { dataOf } from '../values.js';
import { linkLabel, propertyLabel, titleOf } from '../words.js';
import { FileView } from './file.js';
import { HeaderList } from './headers.js';
import { Body } from './raw.js';
import { Value } from './value.js';

const TOKEN_MEMBERS = ['access_token', 'accessToken', 'token', 'jwt'];

export interface Outcome extends Attempt {
  /** The form was still open, so the page has moved to the result. */
  wasOpen: boolean;
}

/** The fields that were emptied, but that the page shows as they were: the server took their absence for "no change". */
function keptFields(draft: Draft, page?: Exchange): string[] {
  if (page?.resource?.url !== draft.offer.resource.url) return [];
  const body = draft.shape.property('body');
  return keptIn(writable(body, dataOf(page.resource)), bodyOf(draft), draft.held)
    .filter((path) => path.length)
    .map((path) => {
      const shape = path.reduce((parent, name) => parent.property(String(name)), body);
      return propertyLabel(shape, String(path.at(-1)));
    });
}

interface OutcomeProps extends Outcome {
  page?: Exchange;
  onDismiss: () => void;
}

/** What came of an action. A resource is on the page below; any other result is shown here. */
export function OutcomeView({ draft, result, wasOpen, page, onDismiss }: OutcomeProps): ReactNode {
  const { request, response, resource, text } = result;
  const label = linkLabel(draft.offer.rel, draft.offer.link);
  const kept = keptFields(draft, page);
  const shape = useShape(resource?.schemaUrl) ?? ANY_SHAPE;
  const isJson = resource?.document !== undefined;
  const isOnPage = resource?.can('self') && (resource.url !== request.url || request.method !== 'POST');
  const token = TOKEN_MEMBERS.map((name) => memberOf(resource?.data, name)).find((value) => typeof value === 'string');

  return (
    <Notice
      tone={kept.length ? 'warning' : 'good'}
      title={`${label}: ${statusOf(response!)}`}
      controls={<IconButton icon="close" label="Dismiss" onClick={onDismiss} />}
    >
      {result.failure && <p>{result.failure}</p>}
      {kept.length > 0 && <p>The server has kept what you emptied: {kept.join(', ')}.</p>}
      {isOnPage && !wasOpen && request.method !== 'DELETE' && (
        <Anchor href={resource!.url}>{titleOf(resource!)}</Anchor>
      )}
      {isJson && !isOnPage && (
        <Card>
          <Value value={dataOf(resource)} shape={shape} />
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
          controls={<CopyButton label="Copy this action as curl" text={() => curlOf(request)} />}
        >
          <HeaderList headers={[...response!.headers]} />
          {text && <Body exchange={result} />}
        </Card>
      </details>
    </Notice>
  );
}

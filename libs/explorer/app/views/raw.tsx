import { useEffect, useState, type ReactNode } from 'react';
import { curlOf } from '../curl.js';
import { exchange as send, mediaTypeOf, type Exchange } from '../exchange.js';
import { Status } from '../parts/badges.js';
import { Card } from '../parts/card.js';
import { Code } from '../parts/code.js';
import { CopyButton } from '../parts/copy-button.js';
import { FORMATS } from '../settings.js';

export const Body = ({ exchange: { text = '', response, failure } }: { exchange: Exchange }): ReactNode => (
  <Code
    text={text || (failure ?? '')}
    isJson={!failure && mediaTypeOf(response).endsWith('json')}
    base={response?.url}
  />
);

/** The body as it was sent, and the same resource in each further format that the server offers. */
export function RawView({ exchange: own }: { exchange: Exchange }): ReactNode {
  const [format, setFormat] = useState('');
  const [other, setOther] = useState<Exchange>();
  useEffect(() => {
    setOther(undefined);
    const controller = new AbortController();
    const { signal } = controller;
    if (format)
      void send({ url: own.request.url, headers: { accept: format } }, signal).then(
        (result) => signal.aborted || setOther(result),
      );
    return () => controller.abort();
  }, [format, own]);

  const shown = format ? other : own;
  const ownType = mediaTypeOf(own.response);
  const formats = own.resource?.can('self') ? FORMATS.filter((each) => each !== ownType) : [];
  const controls = (
    <div className="row">
      {other && !other.response?.ok && <Status response={other.response} />}
      {formats.length > 0 && (
        <select aria-label="Format" value={format} onChange={(event) => setFormat(event.target.value)}>
          <option value="">{ownType}</option>
          {formats.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
      )}
      {other && <CopyButton label="Copy this format as curl" text={() => curlOf(other.request)} />}
      <CopyButton label="Copy" text={() => shown?.text ?? ''} />
    </div>
  );
  return (
    <Card
      title={
        shown && mediaTypeOf(shown.response) !== (format || ownType)
          ? `Sent as ${mediaTypeOf(shown.response) || 'nothing'}`
          : formats.length
            ? 'Body'
            : ownType
      }
      controls={controls}
    >
      {shown ? <Body exchange={shown} /> : <p className="empty">Loading…</p>}
    </Card>
  );
}

import { useEffect, useState, type ReactNode } from 'react';
import { session } from '../authorization.js';
import { client, mediaTypeOf, type Exchange } from '../exchange.js';
import { Card } from '../parts/card.js';
import { messageOf } from '../values.js';
import { decoded, segmentsOf } from '../words.js';
import { Body } from './raw.js';

function Picture({ image, name }: { image: Blob; name: string }): ReactNode {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const created = URL.createObjectURL(image);
    setUrl(created);
    return () => URL.revokeObjectURL(created);
  }, [image]);
  return <div className="picture">{url && <img src={url} alt={name} />}</div>;
}

function fileNameOf({ response, request }: Exchange): string {
  const disposition = response?.headers.get('content-disposition') ?? '';
  const name = /filename\*=utf-8''([^;]+)/i.exec(disposition) ?? /filename="?([^";]+)/i.exec(disposition);
  return name ? decoded(name[1]) : (segmentsOf(request.url).at(-1) ?? 'download');
}

const kept = new WeakMap<Exchange, Promise<Blob>>();

// A plain link would go without the Authorization header.
async function contentOf(exchange: Exchange): Promise<Blob> {
  if (exchange.request.method !== 'GET') {
    kept.set(exchange, kept.get(exchange) ?? exchange.response!.blob());
    return kept.get(exchange)!;
  }
  const response = await client.send(exchange.request);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.blob();
}

async function save(exchange: Exchange): Promise<void> {
  // Under its own type, a blob of HTML could be opened as a page of this origin.
  const href = URL.createObjectURL(new Blob([await contentOf(exchange)], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: fileNameOf(exchange) }).click();
  const revoke = (): void => URL.revokeObjectURL(href);
  setTimeout(revoke, 60_000);
  session().ended.addEventListener('abort', revoke);
}

/** A response that is not JSON. */
export function FileView({ exchange }: { exchange: Exchange }): ReactNode {
  const [failure, setFailure] = useState<string>();
  const { image, text, response } = exchange;
  const type = mediaTypeOf(response);
  if (!type || text === '') return <p className="empty">The response has no content.</p>;

  const isStream = type === 'text/event-stream';
  const download = (): void => void save(exchange).catch((error) => setFailure(messageOf(error)));
  return (
    <Card title={type} controls={!isStream && <button onClick={download}>Download</button>}>
      {failure && (
        <p className="padded error" role="alert">
          {failure}
        </p>
      )}
      {image && <Picture image={image} name={fileNameOf(exchange)} />}
      {text && <Body exchange={exchange} />}
      {!image && !text && (
        <p className="empty">
          {isStream ? 'This is a stream of events. Copy it as curl to watch it.' : 'There is no preview for this file.'}
        </p>
      )}
    </Card>
  );
}

import { mapAll, SNAPSHOT_REL } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { documentReply, represent } from '../formats/document-reply.js';
import { FORMATS } from '../formats/registry.js';
import { relView, type View } from '../formats/view.js';
import type { Root } from '../model/model.js';
import { OPENAPI_REL } from '../model/routes/roots.js';
import type { Reply } from '../nest/read/http.js';
import { subjectOf } from '../policy/offer.js';
import { extraRelsOf, relsOf } from '../resolve/rels.js';
import { SNAPSHOT_FILE } from './schemas.js';

export async function rootReply(root: Root, exchange: Exchange): Promise<Reply> {
  const { api, request } = exchange;
  const mediaType = mediaTypeFor(api, request, false)!;
  FORMATS[mediaType]?.checkRequest?.(exchange);
  const { title, version } = api.settings;
  const own = (rel: string, path: string): View['rels'][number] =>
    relView(rel, { href: exchange.site.hrefBase + path });
  const rels = [
    own('self', root.path),
    ...(await relsOf(root.links, subjectOf(), exchange)),
    own(OPENAPI_REL, root.openApiPath),
    own(SNAPSHOT_REL, `${api.paths.schemas}/${version}/${SNAPSHOT_FILE}`),
  ];
  const taken = [...rels, ...root.links].map(({ rel }) => rel);
  const withLinks = root.resources.filter(({ dto, options }) => !dto && options.links);
  const extra = await mapAll(withLinks, (resource) => extraRelsOf(resource, undefined, taken, exchange));

  const view: View = {
    kind: 'root',
    schema: root.schema,
    data: { title, version },
    rels: [...rels, ...extra.flat()],
    embedded: [],
  };
  return documentReply(represent(view, mediaType, exchange), exchange, {
    status: 200,
  });
}

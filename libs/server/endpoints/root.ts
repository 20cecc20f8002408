import { mapAll, SNAPSHOT_REL } from '../../wire/index.js';
import { Caller } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import type { Api, Root } from '../model/model.js';
import { OPENAPI_REL } from '../model/roots.js';
import type { HttpRequest, Reply } from '../nest/http.js';
import { subjectOf } from '../policy/offer.js';
import { documentReply, represent } from '../render/document-reply.js';
import { FORMATS } from '../render/formats/formats.js';
import { extraRelsOf, relsOf } from '../render/rels.js';
import { relView, type View } from '../render/view.js';
import { SNAPSHOT_FILE } from './schemas.js';

export async function rootReply(api: Api, root: Root, request: HttpRequest): Promise<Reply> {
  const caller = new Caller(api, request, 'the root');
  const mediaType = mediaTypeFor(api, request, false)!;
  FORMATS[mediaType]?.checkRequest?.(caller);
  const { title, version } = api.settings;
  const own = (rel: string, path: string): View['rels'][number] => relView(rel, { href: caller.site.hrefBase + path });
  const rels = [
    own('self', root.path),
    ...(await relsOf(root.links, subjectOf(), caller)),
    own(OPENAPI_REL, root.openApiPath),
    own(SNAPSHOT_REL, `${api.paths.schemas}/${version}/${SNAPSHOT_FILE}`),
  ];
  const taken = [...rels, ...root.links].map(({ rel }) => rel);
  const withLinks = root.resources.filter(({ dto, options }) => !dto && options.links);
  const extra = await mapAll(withLinks, (resource) => extraRelsOf(resource, undefined, taken, caller));

  const view: View = {
    kind: 'root',
    schema: root.schema,
    data: { title, version },
    rels: [...rels, ...extra.flat()],
    embedded: [],
  };
  return documentReply(represent(view, mediaType, caller), caller, {
    status: 200,
  });
}

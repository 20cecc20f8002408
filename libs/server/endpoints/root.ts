import { SNAPSHOT_REL } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { formatOf } from '../formats/registry.js';
import { documentReply, replyToNobody } from '../formats/reply.js';
import type { Root } from '../model/model.js';
import { OPENAPI_REL } from '../model/routes/roots.js';
import type { Reply } from '../nest/read/http.js';
import { resolveRoot } from '../resolve/resolve.js';
import { singleRel, type Rel } from '../resolve/resolved.js';
import { SNAPSHOT_FILE } from './schemas.js';

export async function rootReply(root: Root, exchange: Exchange): Promise<Reply> {
  const { api, request } = exchange;
  exchange.mediaType = mediaTypeFor(api, request, false)!;
  formatOf(exchange.mediaType).checkRequest?.(exchange);
  const own = (rel: string, path: string): Rel => singleRel(rel, { href: exchange.site.hrefBase + path });
  const descriptions = [
    own(OPENAPI_REL, root.openApiPath),
    own(SNAPSHOT_REL, `${api.paths.schemas}/${api.settings.version}/${SNAPSHOT_FILE}`),
  ];
  const resolved = await resolveRoot(root, [own('self', root.path)], descriptions, exchange);
  return resolved ? documentReply(resolved, exchange, 200) : replyToNobody();
}

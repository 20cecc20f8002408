import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import { output } from '../../resolve/properties/output.js';
import type { Listing } from '../../resolve/resolved.js';
import type { Format } from '../format.js';
import { frameOf } from '../view.js';
import { closeDocument, writeItem, writeItems } from './document-writer.js';
import { halOf } from './from-view.js';

function writeListing(listing: Listing, site: Site): void {
  const view = frameOf(listing, site);
  if (listing.kind === 'root') return output.json(JSON.stringify(halOf(view, site)));
  const frame = JSON.stringify(halOf({ ...view, withheld: undefined }, site));
  output.json(`${frame.slice(0, -1)},"_embedded":{"item":`);
  writeItems(listing.items, site);
  closeDocument(view.withheld);
}

/** Straight to bytes, since this is what nearly every client asks for. Plain JSON is the same under another name. */
export const hal: Format = {
  mediaType: MEDIA_TYPES.hal,
  write: (resolved, { site, mediaType }) => ({
    body: output.collect(() =>
      resolved.kind === 'resource' ? writeItem(resolved.item, site) : writeListing(resolved, site),
    ),
    mediaType: mediaType!,
    schema: resolved.schema,
  }),
};

import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import { output } from '../../resolve/properties/output.js';
import type { Listing } from '../../resolve/resolved.js';
import type { Format } from '../format.js';
import { frameOf } from '../view.js';
import { writeItem, writeItems } from './document-writer.js';
import { halOf } from './from-view.js';

function writeListing(listing: Listing, site: Site): void {
  const frame = JSON.stringify(halOf(frameOf(listing, site), site));
  if (listing.kind === 'root') return output.json(frame);
  output.json(`${frame.slice(0, -1)},"_embedded":{"item":`);
  writeItems(listing.items, site);
  output.ascii('}}');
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

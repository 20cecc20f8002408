import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Format } from '../format.js';
import { halWriter } from './document-writer.js';

const write = halWriter();

/** Plain JSON is the same under another name. */
export const hal: Format = {
  mediaType: MEDIA_TYPES.hal,
  write: (resolved, { site, mediaType }) => ({
    body: write(resolved, site),
    mediaType: mediaType!,
    schema: resolved.schema,
  }),
};

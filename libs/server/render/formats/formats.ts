import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Caller } from '../../exchange/exchange.js';
import type { View } from '../view.js';
import type { Format, Written } from './format.js';
import { halForms } from './hal-forms.js';
import { halOf } from './hal.js';
import { jsonApi } from './json-api.js';
import { jsonLd } from './json-ld.js';

/** By media type. HAL and plain JSON are not here: they have a tuned writer. */
export const FORMATS: Record<string, Format | undefined> = {
  [MEDIA_TYPES.halForms]: halForms,
  [MEDIA_TYPES.jsonLd]: jsonLd,
  [MEDIA_TYPES.jsonApi]: jsonApi,
};

export function writeView(view: View, mediaType: string, caller: Caller): Written {
  return (
    FORMATS[mediaType]?.write(view, caller) ?? { document: halOf(view, caller.site), mediaType, schema: view.schema }
  );
}

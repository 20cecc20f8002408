import { MEDIA_TYPES } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Format, Written } from './format.js';
import { halForms } from './hal-forms/format.js';
import { halOf } from './hal/document.js';
import { jsonApi } from './json-api/format.js';
import { jsonLd } from './json-ld/format.js';
import type { View } from './view.js';

/** By media type. HAL and plain JSON are not here: they have a tuned writer. */
export const FORMATS: Record<string, Format | undefined> = {
  [MEDIA_TYPES.halForms]: halForms,
  [MEDIA_TYPES.jsonLd]: jsonLd,
  [MEDIA_TYPES.jsonApi]: jsonApi,
};

export function writeView(view: View, mediaType: string, exchange: Exchange): Written {
  return (
    FORMATS[mediaType]?.write(view, exchange) ?? {
      document: halOf(view, exchange.site),
      mediaType,
      schema: view.schema,
    }
  );
}

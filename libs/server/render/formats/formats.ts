import type { Caller } from '../../exchange/exchange.js';
import type { View } from '../view.js';
import type { Format, Written } from './format.js';
import { halOf } from './hal.js';

export const FORMATS: Record<string, Format | undefined> = {};

export function writeView(view: View, mediaType: string, caller: Caller): Written {
  return (
    FORMATS[mediaType]?.write(view, caller) ?? { document: halOf(view, caller.site), mediaType, schema: view.schema }
  );
}

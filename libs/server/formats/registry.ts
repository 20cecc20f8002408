import { MEDIA_TYPES } from '../../wire/index.js';
import type { HalModuleOptions } from '../api/module-options.js';
import type { Api } from '../model/model.js';
import type { Format } from './format.js';
import { halForms } from './hal-forms/format.js';
import { hal } from './hal/format.js';
import { jsonApi } from './json-api/format.js';
import { jsonLd } from './json-ld/format.js';

type Name = 'hal' | NonNullable<HalModuleOptions['formats']>[number];

/** By the names that the `formats` option takes. HAL is always on. */
export const FORMATS: Record<Name, Format> = { hal, 'hal-forms': halForms, 'json-ld': jsonLd, 'json-api': jsonApi };

const BY_MEDIA_TYPE = new Map(Object.values(FORMATS).map((format) => [format.mediaType, format]));
BY_MEDIA_TYPE.set(MEDIA_TYPES.json, hal);

/** For a media type that negotiation has chosen. */
export const formatOf = (mediaType: string): Format => BY_MEDIA_TYPE.get(mediaType)!;

export const bodyReaderOf = (mediaType: string): Format['readBody'] => BY_MEDIA_TYPE.get(mediaType)?.readBody;

/** The formats that an application has turned on. */
export const formatsOf = ({ formats }: Api): Format[] => formats as Format[];

import Negotiator from 'negotiator';
import { MEDIA_TYPES, memoized } from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { peek, type HttpRequest } from '../nest/read/http.js';
import { BoundedCache } from './bounded-cache.js';

interface Preference {
  mediaType: string;
  /** The client named a hypermedia type, and prefers it to plain JSON. */
  asksForHypermedia: boolean;
  prefersHtml: boolean;
}

/** A parameter such as `charset` or `profile` would keep a type from matching, and none changes what we send. */
const withOnlyWeights = (accept: string): string => accept.replace(/;\s*(?!q\s*=)[\w-]+\s*=\s*("[^"]*"|[^;,]*)/gi, '');

export const furtherMediaTypesOf = ({ formats }: Api): string[] => formats.slice(1).map(({ mediaType }) => mediaType);

const preferencesOf = memoized((api: Api): ((accept: string) => Preference) => {
  const { hal, json } = MEDIA_TYPES;
  const further = furtherMediaTypesOf(api);
  const known = new BoundedCache<Preference>(64);
  return (accept) =>
    known.get(accept, () => {
      const negotiator = new Negotiator({ headers: { accept: withOnlyWeights(accept) } });
      const best = (...offered: string[]): string | undefined => negotiator.mediaType(offered);
      return {
        mediaType: best(hal, json, ...further) ?? hal,
        asksForHypermedia: (best(json, hal, ...further) ?? json) !== json,
        prefersHtml: best(hal, json, ...further, 'text/html') === 'text/html',
      };
    });
});

const preferenceOf = (api: Api, request: HttpRequest): Preference =>
  preferencesOf(api)(peek(request, 'headers').accept || '*/*');

/** Undefined for a client that gets what it got before `@Hal`. */
export function mediaTypeFor(api: Api, request: HttpRequest, untouched: boolean): string | undefined {
  const { mediaType, asksForHypermedia } = preferenceOf(api, request);
  return untouched && !asksForHypermedia ? undefined : mediaType;
}

export const prefersHtml = (api: Api, request: HttpRequest): boolean => preferenceOf(api, request).prefersHtml;

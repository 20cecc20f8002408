import { MEDIA_TYPES, then, type MaybePromise } from '../../wire/index.js';
import type { Route } from '../model/model.js';
import { isUtf8 } from './content-type.js';
import { asUtf8, show, showBytes } from './intake.js';
import { hasNoUseFor, isOtherJson, notReadInTime, peekAt, type Pending } from './pending.js';
import { isUnread, replaceBytes } from './stream.js';

async function recode(exchange: Pending): Promise<Buffer> {
  const { api, request, intake } = exchange;
  const peeked = await peekAt(exchange, api.settings.limits.bodyBytes);
  const bytes = asUtf8(peeked.bytes, intake);
  await replaceBytes(intake.stream, bytes);
  showBytes(request, bytes);
  intake.rawBody = peeked.bytes;
  return peeked.sent;
}

/** Makes JSON of any type or charset look like plain JSON to the parsers. */
export function showAsJson(exchange: Pending): MaybePromise<void> {
  const { request, intake } = exchange;
  return then(isUtf8(intake) ? undefined : recode(exchange), (replaced) => {
    show(request, { 'content-type': MEDIA_TYPES.json });
    intake.unrouted.shownAsJson = { replaced };
  });
}

/** Undoes `showAsJson`, for a request that is now bound for another route. */
export function showAsSent({ request, intake }: Pending, route: Route | undefined): MaybePromise<void> {
  const { stream, unrouted } = intake;
  const { replaced } = unrouted.shownAsJson!;
  show(request, intake.sent);
  intake.rawBody = unrouted.shownAsJson = undefined;
  if (isUnread(stream)) return replaced && replaceBytes(stream, replaced);
  if (isOtherJson(intake) && !hasNoUseFor(route, intake)) throw notReadInTime(intake.type);
}

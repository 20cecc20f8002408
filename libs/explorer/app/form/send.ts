import { asFields, type Draft } from '../draft/draft.js';
import { changesNothing, requestFor } from '../draft/outgoing.js';
import { exchange, type Exchange } from '../exchange.js';
import { say } from '../say.js';
import { messageOf } from '../values.js';
import type { Action } from './action.js';
import { changesSince, latestOf } from './latest.js';
import { plainRefusal, refusalBeforeSending, refusalFrom, type Refusal } from './refusal.js';

/** After these, the page may show a version or an offer that is no more. */
const OUTDATED = [403, 404, 405, 409, 410, 412, 428];
/** A server's own error, or a gateway's, may come after the work was done. */
const UNDECIDED = [500, 502, 504];

const isInDoubt = ({ request, response }: Exchange): boolean =>
  request.method !== 'GET' && (!response || UNDECIDED.includes(response.status));

export const mayOutdatePage = (result: Exchange): boolean =>
  isInDoubt(result) || OUTDATED.includes(result.response?.status ?? 0);

export const notJson = (error: unknown): Refusal => plainRefusal(say('The body is not JSON'), messageOf(error));

/** A request that went out, and the draft that it was made from. */
export interface Attempt {
  draft: Draft;
  result: Exchange;
}

async function attempt(action: Action, draft: Draft): Promise<Attempt | Refusal> {
  const refusal = await refusalBeforeSending(draft);
  if (refusal) return refusal;
  // Edits are measured against what the server holds, which a lost request may have changed.
  const latest = action.state.inDoubt && draft.held !== undefined && (await latestOf(draft.offer));
  if (latest && ('withdrawn' in latest || changesSince(draft.offer, latest.offer).length)) {
    action.update({ ...latest, changes: undefined });
    return { ...plainRefusal(say('Not sent')), isOvertaken: true };
  }
  if (changesNothing(draft) && (latest || !action.state.inDoubt))
    return plainRefusal(say('Not sent: nothing has been changed'));
  // The token may have changed while the schemas loaded.
  if (!action.isCurrent) return plainRefusal(say('Not sent'));
  return { draft, result: await exchange(requestFor(draft, action.idempotencyKeyFor(draft))) };
}

/** Checks and sends an action's draft, and records on the action what went wrong. It goes on if the form is closed. */
export async function send(action: Action): Promise<Attempt | undefined> {
  // A second Enter must not place a second order.
  if (action.state.isSending) return undefined;
  const { json } = action.state.draft!;
  let draft: Draft;
  try {
    draft = { ...asFields(action.state.draft!), json };
  } catch (error) {
    return void action.update({ refusal: notJson(error) });
  }

  action.update({ draft, isSending: true });
  const made = await attempt(action, draft).catch((error) => plainRefusal(say('Not sent'), messageOf(error)));
  if (!('result' in made)) return void action.update({ refusal: made, isSending: false });
  const { result } = made;
  // A success stays "sending" until the page has moved on.
  if (result.response?.ok) return made;

  const isOutdated = action.isCurrent && OUTDATED.includes(result.response?.status ?? 0);
  action.update({
    refusal: refusalFrom(draft, result),
    inDoubt: isInDoubt(result) ? draft : action.state.inDoubt,
    changes: undefined,
    ...(isOutdated && (await latestOf(draft.offer))),
    isSending: false,
  });
  return made;
}

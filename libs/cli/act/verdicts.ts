// Whether a failed action is the API's fault, or may be that of the values that were made up for it.
import { memberOf } from '../../wire/index.js';
import type { Reply } from '../http.js';
import { isRefusal } from '../site.js';
import type { Offer } from './offers.js';
import { nameOf, wordsOf } from './stages.js';

const REFUSALS = [401, 403, 404, 405, 409, 415];
const MAX_DETAIL = 300;

const KEY = /\b(ids?|uuid)$/;
const SECRET = /\b(password|passphrase|secret|token|code|otp|pin)$/;
const PROOF = /^(current|old) password$/;
const ASKS_FOR_SECRET = /\b((log|sign) ?in|auth\w*|sessions?|tokens?|refresh|verify|confirm|password)\b/;

export const isRefused = ({ status }: Reply): boolean => REFUSALS.includes(status) || status >= 500;

/** The status and what the problem says, as the end of a sentence. */
export function describeAnswer({ status, json }: Reply): string {
  const text = (holder: unknown, ...names: string[]): string | undefined =>
    names.flatMap((name) => memberOf(holder, name)).find((value) => typeof value === 'string');
  const [violation] = [memberOf(json, 'errors')].flat();
  const parts = [text(json, 'detail', 'message', 'error', 'title'), text(violation, 'detail')].filter(Boolean);
  const detail = [...new Set(parts)].map((part) => part!.replace(/(?<![.!?])$/, '.')).join(' ');
  if (!detail) return `${status}.`;
  return `${status}: ${detail.length > MAX_DETAIL ? `${detail.slice(0, MAX_DETAIL).toWellFormed()}…` : detail}`;
}

/** `guesses` names the members and `{variables}` whose values came from nowhere but their schema. */
export function excuseFor({ status }: Reply, offer: Offer, guesses: string[], loggedOutBy?: Offer): string | undefined {
  if (status === 401 && loggedOutBy) return `"${loggedOutBy.rel}" may have logged the caller out.`;
  const culprit = guesses.find((name) => {
    const words = wordsOf(name);
    if (status === 404) return name.startsWith('{') || KEY.test(words);
    return isRefusal(status) && (PROOF.test(words) || (SECRET.test(words) && ASKS_FOR_SECRET.test(nameOf(offer))));
  });
  return culprit && `The value of "${culprit}" was made up.`;
}

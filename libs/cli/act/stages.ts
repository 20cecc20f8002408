// The wire format does not say what an action destroys, so the order goes by methods and customary names.
import { methodOf } from '../../client/internal.js';
import { memoized } from '../../wire/index.js';
import { linksIn } from '../check/links.js';
import type { Site } from '../site.js';
import { segmentsOf, type Offer } from './offers.js';

/** In the order in which they are taken: each may make the ones before it impossible. */
export const STAGE = { change: 0, deletion: 1, credentials: 2, logout: 3, deletionOfCaller: 4 };

const CALLER = /^(me|my ?(self|account|profile)|account|profile|current ?user|whoami|user)$/;
const DELETION = /\b(delete|remove|destroy|purge|erase)\b/;
const LEAVING = /\b(close|deactivate|disable|suspend|ban|leave)\b/;
const CREDENTIALS = /\b(password|tokens?|sessions?|api ?keys?|credentials?|revoke|rotate)\b/;
const LOGOUT = /\b(log|sign) ?(out|off)\b/;

/** `signOut`, `sign_out` and `sign-out` all give "sign out". */
export const wordsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z]+/gi, ' ')
    .toLowerCase()
    .trim();

export const nameOf = ({ rel, target }: Offer): string => wordsOf(`${rel} ${segmentsOf(target).at(-1) ?? ''}`);

const callerUrlsOf = memoized((site: Site) => {
  const links = linksIn(site.root.json).relations.filter(([rel]) => CALLER.test(wordsOf(rel)));
  return new Set(links.map(([, { href }]) => site.locate(href, site.root.url)));
});

/** Whether a URL, such as `/me`, stands for whoever asks. */
export const isCallerUrl = (url: string, site: Site): boolean =>
  callerUrlsOf(site).has(url) || CALLER.test(wordsOf(segmentsOf(url).at(-1) ?? ''));

export function stageOf(offer: Offer, isCaller: (url: string) => boolean): number {
  const name = nameOf(offer);
  const isDeletion = methodOf(offer.link) === 'DELETE' || DELETION.test(name);
  if (LOGOUT.test(name)) return STAGE.logout;
  if (isDeletion && isCaller(offer.target)) return STAGE.deletionOfCaller;
  const parent = offer.target.replace(/\/[^/]*$/, '');
  const endsParent = LEAVING.test(name) || (isDeletion && methodOf(offer.link) !== 'DELETE');
  if (endsParent && isCaller(parent)) return STAGE.deletionOfCaller;
  if (CREDENTIALS.test(name)) return isDeletion ? STAGE.logout : STAGE.credentials;
  return isDeletion ? STAGE.deletion : STAGE.change;
}

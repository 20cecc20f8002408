import { methodOf, newIdempotencyKey } from '../../../client/internal.js';
import { authorization, onAuthorize } from '../authorization.js';
import type { Offer } from '../commands.js';

// By action, then by values. Like a draft, a key outlives its form: what was sent may have arrived.
const keys = new Map<string, Map<string, string>>();
onAuthorize(() => authorization() || keys.clear());

const actionOf = ({ link }: Offer): string => `${methodOf(link)} ${link.href}`;

/** The same for the same values, until the action has succeeded. Undefined where the link asks for none. */
export function idempotencyKeyFor(offer: Offer, sent: object): string | undefined {
  if (!offer.link.idempotency_key) return undefined;
  const byValues = keys.get(actionOf(offer)) ?? new Map<string, string>();
  const values = JSON.stringify(sent);
  const key = byValues.get(values) ?? newIdempotencyKey();
  keys.set(actionOf(offer), byValues.set(values, key));
  return key;
}

export const forgetIdempotencyKeys = (offer: Offer): void => void keys.delete(actionOf(offer));

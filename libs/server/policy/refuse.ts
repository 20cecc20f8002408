const REFUSAL = Symbol.for('halyard.refusal');

/** What `refuse` throws. */
interface Refused extends Error {
  [REFUSAL]: true;
  reason: string;
}

/** It has no stack, which would cost more than the policy does for each item of a page. */
const REFUSED = Object.assign(Object.create(Error.prototype) as Error, {
  [REFUSAL]: true,
  message: 'refuse() was called outside allow and when. Throw an HttpException there.',
});

export const isRefused = (thrown: unknown): thrown is Refused =>
  (thrown as Partial<Refused> | undefined)?.[REFUSAL] === true;

/** Inside `allow` or `when`: withholds the link, and gives the reason to the caller. It throws, so the policy cannot go on and say yes. */
export function refuse(reason: string): never {
  if (typeof reason !== 'string' || reason === '') throw new TypeError('refuse takes the reason, as text.');

  const refused = Object.create(REFUSED) as Refused;
  refused.reason = reason;
  throw refused;
}

/** Does work on schemas that may be anyone's, and throws if it takes too long. */
export type Limit = <T>(work: () => T) => T;

export const unlimited: Limit = (work) => work();

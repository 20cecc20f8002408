/** The text with a member whose value is still to come, and may turn out to be left out. */
export const appendLater = (text: string, key: string, later: Promise<string | undefined>): Promise<string> =>
  later.then((value) => (value === undefined ? text : join(text, key + value)));

/** Sets promised text aside, so that the members after it need not wait for it. */
export function defer(parts: Promise<string>[] = [], part: Promise<string>): Promise<string>[] {
  // Something after it may throw, and then nobody awaits it.
  part.catch(() => undefined);
  parts.push(part);
  return parts;
}

/** A member after an object's opening brace loses the comma that it was given when it might not have been the first. */
const join = (text: string, next: string): string =>
  text + (text.endsWith('{') && next[0] === ',' ? next.slice(1) : next);

export const joinDeferred = async (parts: Promise<string>[], rest: string): Promise<string> =>
  join((await Promise.all(parts)).reduce(join), rest);

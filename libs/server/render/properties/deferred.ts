/** The text with a member whose value is still to come, and may turn out to be left out. */
export const appendLater = (text: string, key: string, later: Promise<string | undefined>): Promise<string> =>
  later.then((value) => (value === undefined ? text : join([text, key + value])));

/** Sets promised text aside, so that the members after it need not wait for it. */
export function defer(parts: Promise<string>[] = [], part: Promise<string>): Promise<string>[] {
  // Something after it may throw, and then nobody awaits it.
  part.catch(() => undefined);
  parts.push(part);
  return parts;
}

/** A member was given its comma before it was known to be its object's first. */
function join(texts: string[]): string {
  const startsObject = (previous: string | undefined, text: string): boolean =>
    previous?.at(-1) === '{' && text[0] === ',';
  return texts
    .filter((text) => text !== '')
    .map((text, index, all) => (startsObject(all[index - 1], text) ? text.slice(1) : text))
    .join('');
}

export const joinDeferred = async (parts: Promise<string>[], rest: string): Promise<string> =>
  join([...(await Promise.all(parts)), rest]);

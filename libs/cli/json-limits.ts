const MAX_DEPTH = 128;
const MAX_CONTAINERS = 500_000;
/** For each `\p{…}` in a pattern, JavaScript builds a table before any time limit can stop it. */
const MAX_PROPERTY_ESCAPES = 20_000;

/** Why JSON is too much to work on, to follow "The URL ...". It reads the text, as parsing could fill the heap. */
export function excessIn(text: string): string | undefined {
  if (text.split(/\\\\p\{/i, MAX_PROPERTY_ESCAPES + 2).length > MAX_PROPERTY_ESCAPES + 1) {
    return `holds more than ${MAX_PROPERTY_ESCAPES} Unicode property escapes`;
  }
  let [depth, containers, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{') {
      if (++depth > MAX_DEPTH) return `is nested more than ${MAX_DEPTH} deep`;
      if (++containers > MAX_CONTAINERS) return `holds more than ${MAX_CONTAINERS} objects and arrays`;
    }
  }
  return undefined;
}

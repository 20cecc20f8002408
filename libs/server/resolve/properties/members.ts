import { bytesIn, spanOf, type Span } from './output.js';

// Properties are kept as the members of a JSON object, each with a leading comma: `,"id":1,"name":"x"`.

const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('",\\[]{}');

export function asMembers(properties: object): Span {
  const members = JSON.stringify(properties).slice(1, -1);
  return spanOf(Buffer.from(members && `,${members}`));
}

export const textIn = (members: Span): string => bytesIn(members).toString();

export const parseMembers = (text: string): Record<string, unknown> =>
  JSON.parse(`{${text.slice(1)}}`) as Record<string, unknown>;

export const fromMembers = (members: Span): Record<string, unknown> => parseMembers(textIn(members));

function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  for (let code; (code = text.charCodeAt(at)) !== QUOTE;) at += code === BACKSLASH ? 2 : 1;
  return at;
}

function endOfMember(text: string, start: number): number {
  let depth = 0;
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = closingQuote(text, at);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === COMMA && depth === 0) return at;
  }
  return text.length;
}

/** Gives a function that parts the members with these names from the others. Parsing them all costs several times as much. */
export function memberSplitter(names: string[]): (text: string) => { named: string; others: string } {
  const starts = names.map((name) => `,${JSON.stringify(name)}:`);
  return (text) => {
    let [named, others, done] = ['', '', 0];
    // No member after the last such text can have one of the names.
    const last = Math.max(...starts.map((start) => text.lastIndexOf(start)));
    for (let at = 0, end; at <= last; at = end) {
      end = endOfMember(text, at);
      if (!starts.some((start) => text.startsWith(start, at))) continue;
      others += text.slice(done, at);
      named += text.slice(at, end);
      done = end;
    }
    return { named, others: others + text.slice(done) };
  };
}

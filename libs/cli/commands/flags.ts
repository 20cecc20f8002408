import { DEFAULT_TIMEOUT, type HttpOptions } from '../http.js';
import type { Flag, FlagValues } from './command.js';

const DEFAULT_SECONDS = DEFAULT_TIMEOUT / 1000;
const MAX_SECONDS = 86_400;

export const COMMON_FLAGS: Record<string, Flag> = {
  header: {
    type: 'string',
    short: 'H',
    multiple: true,
    value: '"NAME: VALUE"',
    help: "Send this header, to the URL's origin only. Repeatable.",
  },
  timeout: { type: 'string', value: 'SECONDS', help: `Wait this long for each answer. Default: ${DEFAULT_SECONDS}.` },
  json: { type: 'boolean', help: 'Print the result as JSON.' },
  help: { type: 'boolean', short: 'h', help: 'Show this help.' },
};

export function httpOptionsOf({ header = [], timeout }: FlagValues): HttpOptions {
  const seconds = Number(timeout ?? DEFAULT_SECONDS);
  if (!(seconds > 0 && seconds <= MAX_SECONDS)) {
    throw new Error(`--timeout takes a number of seconds, above 0 and up to ${MAX_SECONDS}, not "${String(timeout)}".`);
  }
  return { headers: headersOf(header as string[]), timeout: Math.ceil(seconds * 1000) };
}

/** Errors never repeat a header's value, which would put a secret in a CI log. */
function headersOf(lines: string[]): Record<string, string> {
  const headers = new Headers();
  for (const line of lines) {
    const [, name, value] = /^\s*([\w!#$%&'*+.^`|~-]+)\s*:(.*)$/s.exec(line) ?? [];
    if (!name) throw new Error('--header takes a name, a colon and a value: --header "Authorization: Bearer TOKEN".');
    try {
      headers.append(name, value);
    } catch {
      throw new Error(`The value of --header ${name} has a line break, or another character that HTTP forbids.`);
    }
  }
  return Object.fromEntries(headers);
}

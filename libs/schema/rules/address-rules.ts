import type { IsEmailOptions, IsFQDNOptions, IsURLOptions } from 'validator';
import type { JsonSchema } from '../../wire/index.js';
import { anyCase, NEVER } from '../compose/index.js';
import { BYTE, HEX, somewhere, whole, type Passes, type RuleTable } from './row.js';

const someOf = (options: object | undefined, names: string[]): boolean =>
  Object.entries(options ?? {}).some(([name, value]) => names.includes(name) && value && String(value) !== '');

/** These let addresses pass that `format: email` refuses. */
const isWiderThanFormat = (options?: IsEmailOptions): boolean =>
  options?.require_tld === false ||
  someOf(options, ['allow_display_name', 'require_display_name', 'allow_ip_domain', 'allow_underscores']);

const BEYOND_ASCII = '\\u00a1-\\u{10ffff}';

function domain(options: IsFQDNOptions = {}): string {
  const letter = `[${options.allow_underscores ? '\\w' : 'A-Za-z0-9'}${BEYOND_ASCII}]`;
  const label = `${letter}+(?:-+${letter}+)*`;
  const needsTop = options.require_tld !== false;
  const noDigit = `[A-Za-z${options.allow_underscores ? '_' : ''}${BEYOND_ASCII}]`;
  const named = needsTop
    ? `(?:[A-Za-z${BEYOND_ASCII}]{2,}|[Xx][Nn][A-Za-z0-9-]+[A-Za-z0-9])`
    : `(?:\\d*${noDigit}${letter}*|\\d+-+${letter}+)(?:-+${letter}+)*`;
  const top = options.allow_numeric_tld ? label : named;
  const wildcard = options.allow_wildcard ? '(?:\\*\\.)?' : '';
  return `${wildcard}(?:${label}\\.)${needsTop ? '+' : '*'}${top}${options.allow_trailing_dot ? '\\.?' : ''}`;
}

function url([options = {}]: [IsURLOptions?]): JsonSchema {
  const { protocols = ['http', 'https', 'ftp'], require_protocol: needsScheme, host_whitelist: hosts } = options;
  const schemes =
    options.require_valid_protocol === false ? '[A-Za-z][A-Za-z0-9+.-]*' : `(?:${protocols.map(anyCase).join('|')})`;
  const relative = options.allow_protocol_relative_urls ? '|//' : '';
  const start = needsScheme ? `${schemes}:(?://)?` : `(?:${schemes}:(?://)?${relative})?`;
  const user = options.disallow_auth ? '' : '(?:[^\\s/?#@]+@)?';
  const host = hosts ? '[^\\s/?#@]*' : `(?:${domain(options)}|${BYTE}(?:\\.${BYTE}){3}|\\[[^\\s/?#\\]]+\\])`;
  const port = options.require_port ? ':\\d+' : '(?::\\d*)?';
  const authority = options.require_host === false ? `(?:${user}${host}?${port})?` : user + host + port;
  const banned =
    (options.allow_fragments === false ? '#' : '') + (options.allow_query_components === false ? '?&' : '');
  const rest = `(?:[/${banned.includes('?') ? '' : '?'}${banned.includes('#') ? '' : '#'}][^\\s<>${banned}]*)?`;
  const longest = (options as { max_allowed_length?: number }).max_allowed_length ?? 2084;
  const schema = hosts ? whole(`${start}[^\\s<>${banned}]+`) : whole(start + authority + rest);
  return { ...schema, minLength: 1, ...(options.validate_length === false ? {} : { maxLength: longest }) };
}

function ip(_: unknown, passes: Passes): JsonSchema {
  // The format has no zone, as in fe80::1%eth0.
  const six = passes('::1') ? [{ format: 'ipv6' }, { pattern: '^[0-9A-Fa-f]*:[0-9A-Fa-f:.]+%[0-9A-Za-z.:-]+$' }] : [];
  const forms = [...(passes('192.0.2.1') ? [{ format: 'ipv4' }] : []), ...six];
  if (!forms.length) return NEVER;
  return { type: 'string', ...(forms.length > 1 ? { anyOf: forms } : forms[0]) };
}

function mac(_: unknown, passes: Passes): JsonSchema {
  const forms = [6, 8].flatMap((bytes) => {
    const written = (group: string, separator: string): boolean =>
      passes(Array.from({ length: (bytes * 2) / group.length }, () => group).join(separator));
    return [
      written('00', ':')
        ? [':', '-', '\\s'].map((separator) => `${HEX}{2}(?:${separator}${HEX}{2}){${bytes - 1}}`)
        : [],
      written('0000', '.') ? [`${HEX}{4}(?:\\.${HEX}{4}){${bytes / 2 - 1}}`] : [],
      written('00', '') ? [`${HEX}{${bytes * 2}}`] : [],
    ].flat();
  });
  return whole(`(?:${forms.join('|')})`);
}

export const addressRules: RuleTable = {
  IsEmail: {
    schema: ([options]: [IsEmailOptions?]) =>
      isWiderThanFormat(options) ? somewhere('.@.') : { type: 'string', format: 'email' },
    unsaid: 'the address, by its options',
    only: {
      with: 'options on names, hosts or characters',
      test: ([options]: [IsEmailOptions?]) =>
        isWiderThanFormat(options) ||
        someOf(options, ['host_whitelist', 'host_blacklist', 'blacklisted_chars', 'domain_specific_validation']),
    },
    aside:
      'Some validators take `format: email` to be unquoted ASCII. The server also limits lengths and wants letters in the last label.',
  },
  IsUrl: {
    schema: url,
    unsaid: 'the host',
    only: {
      with: 'a list of hosts',
      test: ([options]: [IsURLOptions?]) => someOf(options, ['host_whitelist', 'host_blacklist']),
    },
    aside:
      "`format: uri` would refuse `example.com` and `/Köln`. The port's range, the user part, label lengths and IPv6 hosts are left to the server.",
    widget: 'url',
  },
  IsFQDN: {
    schema: ([options]: [(IsFQDNOptions & { ignore_max_length?: boolean })?]) =>
      whole((options?.ignore_max_length ? '' : '(?!.*[^.]{64})') + domain(options)),
    aside: '`format: hostname` would refuse `münchen.de`. The server refuses a few more characters beyond ASCII.',
  },
  IsIP: { schema: ip, aside: 'An IPv6 address with a zone is checked only for its characters.' },
  IsMACAddress: { schema: mac },
};

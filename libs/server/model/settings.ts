import { semver } from '../../on-demand/index.cjs';
import { isRecord } from '../../wire/index.js';
import type { EndpointOptions, HalModuleOptions, Limits } from '../api/module-options.js';
import { WARNING_CODES, type WarningLevels } from '../api/warning-codes.js';
import {
  A_BOOLEAN,
  A_COUNT,
  A_FUNCTION,
  AN_OBJECT,
  checked,
  isFunction,
  isListOf,
  isText,
  oneOf,
  TEXT,
  type Expectation,
} from './expectations.js';
import type { Findings } from './findings.js';

type Optional = 'languages' | 'translate' | 'baseUrl' | 'unwrap' | 'user' | 'frozenSchemas' | 'converters' | 'openApi';

/** The module's options, checked and with their defaults. */
export type Settings = Required<Omit<HalModuleOptions, Optional | 'limits'>> &
  Pick<HalModuleOptions, Optional> & { limits: Limits };

const DEFAULTS: Settings = {
  title: 'API',
  version: '1.0.0',
  rootPath: '/',
  hrefs: 'relative',
  inline: false,
  plainJson: 'hal',
  validation: true,
  endpoints: {},
  linkGuards: [],
  skipOnLoad: [],
  requireIfMatch: false,
  checkResponses: false,
  formats: [],
  explorer: true,
  mcp: false,
  warnings: {},
  limits: {
    bodyBytes: 2 ** 20,
    fileBytes: 10 * 2 ** 20,
    depth: 64,
    objects: 2 ** 15,
    values: 2 ** 18,
    width: 20_480,
    errors: 100,
    concurrency: 16,
    resultObjects: 1_000_000,
    embeds: 1000,
  },
};

function isBaseUrl(value: unknown): boolean {
  if (!isText(value) || !URL.canParse(value)) return false;
  const { protocol, username, search, hash } = new URL(value);
  return /^https?:$/.test(protocol) && !username && !search && !hash;
}

const isLanguageTag = (value: unknown): boolean => isText(value) && /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.test(value);

export const PLAIN_JSON = oneOf('hal', 'untouched');

const OPTIONS: Record<Exclude<keyof HalModuleOptions, 'formats'>, Expectation> = {
  title: TEXT,
  version: [
    "a semver version without build metadata, such as '1.2.0'",
    (value) => isText(value) && semver().valid(value) === value,
  ],
  rootPath: ["a fixed path, such as '/api'", (value) => typeof value === 'string' && /^[\w\-./~]*$/.test(value)],
  baseUrl: ["an http(s) URL with no query, such as 'https://api.example.com'", isBaseUrl],
  hrefs: oneOf('relative', 'absolute'),
  inline: A_BOOLEAN,
  plainJson: PLAIN_JSON,
  unwrap: A_FUNCTION,
  user: A_FUNCTION,
  validation: A_BOOLEAN,
  endpoints: AN_OBJECT,
  linkGuards: [
    'a list of guard classes, or of { guard, once }',
    (value) => isListOf(value, (item) => isFunction(isRecord(item) ? item.guard : item)),
  ],
  skipOnLoad: ['a list of guard classes', (value) => isListOf(value, isFunction)],
  requireIfMatch: A_BOOLEAN,
  frozenSchemas: ['the path of a folder', isText],
  converters: [
    'a map from names of rules to schemas, or to functions that give one',
    (value) => isRecord(value) && Object.values(value).every((item) => isRecord(item) || isFunction(item)),
  ],
  checkResponses: A_BOOLEAN,
  languages: [
    "a list of language tags with the default first, such as ['en', 'de-CH']",
    (value) => isListOf(value, isLanguageTag) && (value as string[]).length > 0,
  ],
  translate: A_FUNCTION,
  openApi: A_FUNCTION,
  explorer: A_BOOLEAN,
  mcp: ['true, false or { readOnly: true }', (value) => typeof value === 'boolean' || isRecord(value)],
  limits: AN_OBJECT,
  warnings: AN_OBJECT,
};

const ENDPOINTS: Record<keyof EndpointOptions, Expectation> = {
  decorators: ['a list of decorators, such as [Public()]', (value) => isListOf(value, isFunction)],
  public: A_BOOLEAN,
};

const LIMITS: Record<keyof Limits, Expectation> = {
  bodyBytes: A_COUNT,
  fileBytes: A_COUNT,
  depth: A_COUNT,
  objects: A_COUNT,
  values: A_COUNT,
  width: A_COUNT,
  errors: A_COUNT,
  concurrency: A_COUNT,
  resultObjects: A_COUNT,
  embeds: A_COUNT,
};

const A_LEVEL = oneOf('off', 'warn', 'stop');
const WARNINGS = Object.fromEntries(['*', ...WARNING_CODES].map((code) => [code, A_LEVEL])) as Record<
  keyof WarningLevels,
  Expectation
>;

export function settingsFrom(options: HalModuleOptions, formatNames: string[], findings: Findings): Settings {
  const formats: Expectation = [
    `a list of any of ${formatNames.join(', ')}`,
    (value) => isListOf(value, oneOf(...formatNames)[1]),
  ];
  const given = checked('HalModule', options, { ...OPTIONS, formats }, findings);
  if (given.translate && options.languages === undefined)
    findings.problem('HalModule translate', 'it would never be asked.', "Name the languages: languages: ['en', 'de'].");
  return {
    ...DEFAULTS,
    ...given,
    endpoints: checked('HalModule endpoints', given.endpoints ?? {}, ENDPOINTS, findings),
    mcp: isRecord(given.mcp)
      ? checked('HalModule mcp', given.mcp, { readOnly: A_BOOLEAN }, findings)
      : (given.mcp ?? false),
    limits: { ...DEFAULTS.limits, ...checked('HalModule limits', given.limits ?? {}, LIMITS, findings) },
    warnings: checked('HalModule warnings', given.warnings ?? {}, WARNINGS, findings),
  };
}

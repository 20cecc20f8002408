import { factsOf, isStandardSchema, type Class } from '../../../schema/index.js';
import { isRecord } from '../../../wire/index.js';
import { declaredOnClass, declaredOnHandler, type HandlerDeclarations } from '../../api/declarations.js';
import type { ActionOptions, Deprecation, FileOptions, HalOptions } from '../../api/decorator-options.js';
import { isDto } from '../../nest/read/responses.js';
import { BARE_SCHEMA, wrapIt } from '../checks/schema-types.js';
import {
  A_BOOLEAN,
  A_CLASS,
  A_COUNT,
  A_FUNCTION,
  AN_OBJECT,
  checked,
  isListOf,
  isText,
  TEXT,
  type Expectation,
} from '../expectations.js';
import { IMPORT_CYCLE_FIX, type Findings } from '../findings.js';
import { PLAIN_JSON } from '../settings.js';

export const isRel = (value: unknown): value is string =>
  isText(value) && /^\S+$/.test(value) && !(value in Object.prototype);
const isDtoOrList = (value: unknown): boolean =>
  isDto(value) || (Array.isArray(value) && value.length === 1 && isDto(value[0]));
export const isAbsoluteUrl = (value: unknown): boolean =>
  isText(value) && URL.canParse(value) && /^[!#-;=?-~]+$/.test(value);
const isMediaType = (value: unknown): boolean => isText(value) && /^[\w.+-]+\/[\w.+*-]+$/.test(value);

const A_REL: Expectation = ['one word or a URI', isRel];
const A_MAPPING: Expectation = [
  "a map from path parameters to properties, such as { orderNo: 'id' }",
  (value) => isRecord(value) && Object.values(value).every(isText),
];
const A_DATE: Expectation = [
  "a date, such as '2030-01-31'",
  (value) => (isText(value) || value instanceof Date) && !Number.isNaN(new Date(value).getTime()),
];

const HAL: Record<keyof HalOptions, Expectation> = {
  key: TEXT,
  canonical: A_BOOLEAN,
  links: A_FUNCTION,
  describedby: ['a list of absolute URLs', (value) => isListOf(value, isAbsoluteUrl)],
  unwrap: A_FUNCTION,
  plainJson: PLAIN_JSON,
  parent: A_BOOLEAN,
};
const SELF = { params: A_MAPPING, allow: A_FUNCTION, policy: A_CLASS };
const COLLECTION = { rel: A_REL, meta: A_CLASS };
const DEPRECATED: Record<keyof Deprecation, Expectation> = {
  since: A_DATE,
  sunset: A_DATE,
  href: ['a URL, with any space or accent escaped', (value) => isText(value) && /^[!#-;=?-~]+$/.test(value)],
};
const FILE: Record<keyof FileOptions, Expectation> = {
  required: A_BOOLEAN,
  maxCount: A_COUNT,
  accept: ["a list of media types, such as ['image/*']", (value) => isListOf(value, isMediaType)],
  maxBytes: A_COUNT,
};
const ACTION: Record<keyof ActionOptions, Expectation> = {
  rel: A_REL,
  title: TEXT,
  description: TEXT,
  idempotencyKey: A_BOOLEAN,
  load: A_BOOLEAN,
  params: A_MAPPING,
  body: ['a class, [a class] or a JSON Schema', (value) => isDtoOrList(value) || isRecord(value)],
  inline: A_BOOLEAN,
  contentType: ['a media type, or a list of them', (value) => isListOf([value].flat(), isMediaType)],
  files: ['a list of field names, or { name: options }', (value) => isListOf(value, isText) || isRecord(value)],
  deprecated: AN_OBJECT,
  policy: A_CLASS,
  allow: A_FUNCTION,
  when: A_FUNCTION,
  narrow: A_FUNCTION,
  payload: A_FUNCTION,
};

const RELATED = { rel: A_REL, target: A_FUNCTION, params: A_MAPPING, sameParent: A_BOOLEAN, embeddable: A_BOOLEAN };
const EMBEDDED = { rel: A_REL, target: A_FUNCTION, sameParent: A_BOOLEAN };
const RETURNS = { unwrap: A_FUNCTION, links: A_FUNCTION, events: A_BOOLEAN };
const WIDGET = { widget: TEXT, options: AN_OBJECT };

export function reportWrongPropertyOptions(dto: Class, findings: Findings): void {
  const check = <T extends object>(
    decorator: string,
    facts: Map<string, T>,
    expected: Record<keyof T, Expectation>,
  ): void =>
    facts.forEach((fact, property) => checked(`${dto.name}.${property} ${decorator}`, fact, expected, findings));
  check('@Related', factsOf(dto, 'related'), RELATED);
  check('@Embedded', factsOf(dto, 'embedded'), EMBEDDED);
  check('@Revision', factsOf(dto, 'revision'), { inLinks: A_BOOLEAN });
  check('@Widget', factsOf(dto, 'widget'), WIDGET);
}

/** Undefined where the resource's class is wrong or lost, since nothing else can be judged without it. */
export function checkedHal(
  controller: Class,
  findings: Findings,
): { dto: Class | undefined; options: HalOptions } | undefined {
  const { dto, given, options } = declaredOnClass(controller, 'hal')!;
  const sound = checked(`${controller.name} @Hal`, options, HAL, findings);
  const needsClass = given || dto !== undefined || Boolean(sound.key ?? sound.canonical ?? sound.describedby);
  if (isStandardSchema(dto)) return void findings.problem(controller.name, `@Hal ${BARE_SCHEMA}`, wrapIt('@Hal(Dto)'));
  if (isDto(dto) || !needsClass) return { dto, options: sound };
  findings.problem(
    controller.name,
    '@Hal was not given a class.',
    `Write @Hal(Dto), or @Hal() for no resource. If it has one: ${IMPORT_CYCLE_FIX}`,
  );
  return undefined;
}

/** A policy that came out undefined must not pass for no policy. */
function reportLost(where: string, options: object | undefined, findings: Findings): void {
  for (const name of ['policy', 'allow', 'when', 'narrow', 'body', 'meta']) {
    if (isRecord(options) && name in options && options[name] === undefined)
      findings.problem(where, `${name} is undefined.`, IMPORT_CYCLE_FIX);
  }
}

function checkedAction(where: string, given: ActionOptions, findings: Findings): ActionOptions {
  const action = checked(`${where} @Action`, given, ACTION, findings);
  if (isRecord(action.files)) {
    const files = Object.entries(action.files).map(
      ([name, file]) => [name, checked(`${where} @Action files.${name}`, file, FILE, findings)] as const,
    );
    action.files = Object.fromEntries(files);
  }
  if (!action.deprecated) return action;
  const deprecated = checked(`${where} @Action deprecated`, action.deprecated, DEPRECATED, findings);
  const { since, sunset, href } = deprecated;
  if (since && sunset && new Date(sunset) < new Date(since))
    findings.problem(
      where,
      `deprecated has its sunset, ${new Date(sunset).toISOString()}, before its since, ${new Date(since).toISOString()}.`,
      'Give since the day from which the action is deprecated, and sunset the same or a later one, on which it goes away.',
    );
  if (since && href) return { ...action, deprecated };
  findings.problem(
    where,
    'deprecated needs since and href.',
    "Write deprecated: { since: '2030-01-31', href: 'https://…' }.",
  );
  return { ...action, deprecated: undefined };
}

const isBareSchema = (value: unknown): boolean => isStandardSchema([value].flat()[0]);

/** A zod schema is an object, and would pass for a JSON Schema. */
function withoutBareSchema<T extends object>(where: string, options: T, name: keyof T & string, findings: Findings): T {
  if (!isBareSchema(options?.[name])) return options;
  findings.problem(where, `${name} ${BARE_SCHEMA}`, wrapIt(`{ ${name}: Dto }`));
  return { ...options, [name]: undefined };
}

export function checkedDeclarations(controller: Class, handlerName: string, findings: Findings): HandlerDeclarations {
  const where = `${controller.name}.${handlerName}`;
  const { self, collection, action, returns, unlinked } = declaredOnHandler(controller, handlerName);
  for (const options of [self, collection, action, unlinked]) reportLost(where, options, findings);
  const returnsIsSound = !returns || returns.type === 'raw' || returns.type === 'nothing' || isDtoOrList(returns.type);
  if (isBareSchema(returns?.type)) findings.problem(where, `@Returns ${BARE_SCHEMA}`, wrapIt('@Returns(Dto)'));
  else if (!returnsIsSound)
    findings.problem(
      where,
      "@Returns takes a DTO class, [a class], 'nothing' or 'raw'.",
      `If it was given one: ${IMPORT_CYCLE_FIX}`,
    );
  return {
    self: self === undefined ? self : checked(`${where} @Self`, self, SELF, findings),
    collection:
      collection === undefined
        ? collection
        : checked(`${where} @Collection`, withoutBareSchema(where, collection, 'meta', findings), COLLECTION, findings),
    action:
      action === undefined
        ? action
        : checkedAction(where, withoutBareSchema(where, action, 'body', findings), findings),
    returns: returns && {
      type: returnsIsSound ? returns.type : 'raw',
      options: checked(`${where} @Returns`, returns.options, RETURNS, findings),
    },
    unlinked:
      unlinked === undefined ? unlinked : checked(`${where} @Unlinked`, unlinked, { when: A_FUNCTION }, findings),
  };
}

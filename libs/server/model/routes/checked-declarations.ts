import { factsOf, isStandardSchema, type Class } from '../../../schema/index.js';
import { isRecord } from '../../../wire/index.js';
import { declaredOnClass, declaredOnHandler, type HandlerDeclarations } from '../../api/declarations.js';
import type { ActionOptions, HalOptions } from '../../api/decorator-options.js';
import { isDto } from '../../nest/read/responses.js';
import { BARE_SCHEMA, wrapIt } from '../checks/schema-types.js';
import { A_BOOLEAN, A_FUNCTION, checked, type Expectation } from '../expectations.js';
import { IMPORT_CYCLE_FIX, type Findings } from '../findings.js';
import {
  ACTION,
  COLLECTION,
  DEPRECATED,
  EMBEDDED,
  FILE,
  HAL,
  isDtoOrList,
  RELATED,
  RETURNS,
  SELF,
  WIDGET,
} from './decorator-expectations.js';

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

import type { BadRequestException } from '@nestjs/common';
import {
  IS_REQUIRED,
  requiredFault,
  ruleOfIssue,
  SchemaWalk,
  stepsOf,
  type Fault,
  type Issue,
} from '../../schema/index.js';
import { isRecord, memberOf, pointerTo, withArgs, type JsonSchema, type Violation } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, explain, firstOf, invalid } from '../exchange/problem.js';
import type { Input, Part } from '../model/inputs/types.js';

export const below = (step: string | number | undefined, faults: Fault[]): Fault[] =>
  step === undefined ? faults : faults.map((fault) => ({ ...fault, path: [String(step), ...fault.path] }));

/** The faults of a list's items, which are looked at only until there are enough. */
export function faultsOfItems(items: unknown[], wanted: number, faultsIn: (item: unknown) => Fault[]): Fault[] {
  const faults: Fault[] = [];
  for (let index = 0; index < items.length && faults.length < wanted; index++) {
    for (const fault of below(index, faultsIn(items[index]))) faults.push(fault);
  }
  return faults;
}

/** A refinement may also point at an absent member that is optional, and then it has more to say. */
function isMissing(path: string[], given: unknown, schema: JsonSchema): boolean {
  if (path.length === 0) return given === undefined;
  const [above, name] = [path.slice(0, -1), path.at(-1)!];
  const holder = above.reduce(memberOf, given ?? {});
  return isRecord(holder) && memberOf(holder, name) === undefined && new SchemaWalk(schema).at(above).requires(name);
}

/** What zod, Valibot and ArkType say of a missing member. Any other words are the author's. */
const STOCK_MESSAGE = /^Invalid (input|option|key|type|discriminator)|^Required$|\(was (missing|undefined)\)$/;

/** `given` is the value that was parsed. */
export function faultsOfIssues(issues: readonly Issue[], given: unknown, { schema }: Input, wanted: number): Fault[] {
  const faults: Fault[] = [];
  const missing = new Map<string, Fault>();
  for (const issue of issues) {
    if (faults.length >= wanted) break;
    const [{ message, keys }, steps] = [issue, stepsOf(issue)];
    const known = missing.get(pointerTo(steps));
    if (known) known.messages!.push(message);
    else if (isMissing(steps, given, schema)) {
      faults.push(requiredFault(steps, [message], STOCK_MESSAGE.test(message) ? undefined : message));
      missing.set(pointerTo(steps), faults.at(-1)!);
    } else {
      const { code: rule = 'schema', args } = ruleOfIssue(issue);
      for (const path of keys?.slice(0, wanted).map((key) => [...steps, key]) ?? [steps])
        faults.push({ path, rule, args, detail: message });
    }
  }
  return faults;
}

/** The arguments up to the first that is no JSON, or that would tell more than the published schema and the detail do. */
function publicArgs({ path, rule, args = [], detail }: Fault, schema: JsonSchema): unknown[] {
  if (args.length === 0 || rule === 'type' || rule === 'invalid_type') return args;
  const told = new SchemaWalk(schema).at(path).limits;
  for (const number of detail.match(/-?\d+(\.\d+)?/g) ?? []) told.add(Number(number));
  const isTold = (arg: unknown): boolean => told.has(arg);
  const end = args.findIndex((arg) => !(Array.isArray(arg) ? arg.every(isTold) : isRecord(arg) || isTold(arg)));
  return end < 0 ? args : args.slice(0, end);
}

const firstFaults = (faults: Fault[], exchange: RouteExchange): Fault[] =>
  firstOf(faults, errorsWanted(exchange), ({ path }) => path.reduce((length, step) => length + step.length, 0));

/** The faults' paths begin at the whole body or query. */
export function violationsOf(faults: Fault[], part: Part, exchange: RouteExchange): Violation[] {
  return firstFaults(faults, exchange).map((fault) => {
    const { path, rule, detail } = fault;
    const [name = '', ...inner] = path;
    return {
      ...(part === 'body'
        ? { pointer: pointerTo(path) }
        : { parameter: name + inner.map((step) => `[${step}]`).join('') }),
      rule,
      ...withArgs(publicArgs(fault, exchange.route[part]!.schema.schema)),
      detail: detail === IS_REQUIRED ? `${path.at(-1) ?? `the ${part}`} ${detail}` : detail,
    };
  });
}

/** An application's filter finds the validator's own messages in it, as it would in a pipe's. */
export function refusalOf(
  faults: Fault[],
  part: Part,
  exchange: RouteExchange,
  others: Violation[] = [],
): BadRequestException {
  const asFound = firstFaults(faults, exchange).flatMap(({ path, rule, detail, messages = [detail] }) =>
    messages.map((message) => ({ pointer: pointerTo(path), rule, detail: message })),
  );
  const violations = [...violationsOf(faults, part, exchange), ...others];
  return explain(invalid(exchange, part, [...asFound, ...others]), exchange, part, violations);
}

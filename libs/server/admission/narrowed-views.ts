import { isDeepStrictEqual } from 'node:util';
import { firstStageOf, parse } from '../../schema/index.js';
import { isRecord, memberOf, pathOf, type JsonSchema, type Violation } from '../../wire/index.js';
import { TOO_MANY_FAULTS, validatorOf } from '../exchange/schema-validation.js';
import type { Input } from '../model/inputs/types.js';
import { parsedInput } from './inputs.js';

// A Standard Schema may make anything of a body, so a narrowing is asked about it both as sent and as parsed.

export interface Views {
  sent: unknown;
  parsed: unknown;
}

/** A schema that renames or reshapes a member, at any depth, must not hide it from the narrowing. */
function overlaid(sent: unknown, parsed: unknown): unknown {
  if (typeof parsed === 'bigint') return Number(parsed);
  // As a number, NaN would pass any bound.
  if (Number.isNaN(parsed)) return 'NaN';
  if (parsed instanceof Date) return sent ?? parsed.toJSON();
  if (Array.isArray(sent))
    return sent.map((item, index) =>
      overlaid(item, (Array.isArray(parsed) && parsed.length === sent.length ? parsed : sent)[index]),
    );
  if (!isRecord(parsed)) return isRecord(sent) ? sent : (parsed ?? sent);
  if (sent !== undefined && !isRecord(sent)) return sent;
  const members = Object.entries(parsed).map(([name, member]) => [name, overlaid(sent?.[name], member)] as const);
  return { ...sent, ...Object.fromEntries(members) };
}

function withDefaults(sent: unknown, { properties, items, default: fallback }: JsonSchema): unknown {
  if (Array.isArray(sent)) return sent.map((item) => withDefaults(item, items ?? {}));
  if (!isRecord(sent)) return sent === undefined ? structuredClone(fallback) : sent;
  const filled = Object.entries(properties ?? {}).map(
    ([name, inner]) => [name, withDefaults(memberOf(sent, name), inner)] as const,
  );
  return { ...sent, ...Object.fromEntries(filled.filter(([, value]) => value !== undefined)) };
}

export async function standardViewsOf(value: unknown, input: Input): Promise<Views> {
  const sent = withDefaults(value ?? (input.dto && {}), input.schema);
  const first = input.list ? undefined : firstStageOf(input.standardSchema!);
  const early = first && (await parse(first, value ?? {}, {}));
  const { value: parsed } = await parsedInput(value, input, 'body');
  return { sent, parsed: overlaid(overlaid(sent, early?.value), parsed) };
}

/** Rules that say which values are on offer. Any other, such as a bound, holds for what the handler gets. */
const OFFERING = ['type', 'enum', 'const', 'anyOf', 'oneOf'];

const tidy = (text: string): string => text.trim().normalize().toLowerCase();

const isRespelled = (sent: unknown, parsed: unknown): boolean =>
  sent !== undefined &&
  (typeof sent !== typeof parsed || (typeof sent === 'string' && tidy(sent) === tidy(parsed as string)));

/** What either view breaks, but for a value that passes in the other: the `1` that was offered and sent as `"1"`, say. */
export function violationsOfViews(views: Views, rules: JsonSchema): Violation[] {
  // A fault that is excused must not hide a later one.
  const validate = validatorOf(rules, 'all faults');
  const [ofSent, ofParsed] = [validate(views.sent), validate(views.parsed)];
  if ([...ofSent, ...ofParsed].includes(TOO_MANY_FAULTS)) return [TOO_MANY_FAULTS];
  const valuesAt = ({ pointer = '#' }: Violation): [unknown, unknown] =>
    [views.sent, views.parsed].map((body) => pathOf(pointer).reduce(memberOf, body)) as [unknown, unknown];
  const [inSent, inParsed] = [ofSent, ofParsed].map((all) => new Set(all.map(({ pointer }) => pointer)));
  // Under a condition or a denial, a value of another type passes for the wrong reason.
  const isConditional = /"(not|if)":/.test(JSON.stringify(rules));

  const asParsed = ofParsed.filter(
    (one) => inSent.has(one.pointer) || !OFFERING.includes(one.rule) || !isRespelled(...valuesAt(one)),
  );
  const asSent = ofSent.filter(
    (one) => !inParsed.has(one.pointer) && (isConditional || isDeepStrictEqual(...valuesAt(one))),
  );
  return [...asParsed, ...asSent];
}

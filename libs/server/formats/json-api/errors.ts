import { isObject, pathOf, pointerTo, type Problem, type Violation } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { objectOf } from './links.js';

/** A pointer must lead to a value that was sent, so that of a missing member ends at what lacks it. */
function sourceOf({ pointer, parameter }: Violation, { intake, request }: Exchange): object | undefined {
  if (typeof pointer !== 'string') return parameter === undefined ? undefined : { parameter };
  let value: unknown = intake?.document ?? request.body;
  if (value === undefined || intake?.isEmpty) return undefined;
  const sent: string[] = [];
  for (const step of pathOf(pointer)) {
    if (!isObject(value) || !Object.hasOwn(value, step)) break;
    value = (value as Record<string, unknown>)[step];
    sent.push(step);
  }
  return { pointer: decodeURIComponent(pointerTo(sent).slice(1)) };
}

export function errorsOf({ type, title, status, detail, errors, ...own }: Problem, exchange: Exchange): object[] {
  const common = { status: String(status), title, ...(type !== 'about:blank' && { links: { type } }) };
  const areViolations =
    Array.isArray(errors) && errors.length > 0 && errors.every((error) => typeof error?.rule === 'string');
  if (!areViolations) {
    const meta = objectOf(Object.entries({ ...own, errors }).filter(([, value]) => value !== undefined));
    return [{ ...common, detail, meta }];
  }
  return errors.map((violation) => ({
    ...common,
    code: violation.rule,
    detail: violation.detail,
    source: sourceOf(violation, exchange),
    ...('args' in violation && violation.args !== undefined && { meta: { args: violation.args } }),
  }));
}

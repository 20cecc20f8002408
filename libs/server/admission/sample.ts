import { ClassWalk } from '../../schema/index.js';
import { isRecord } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted } from '../exchange/problem.js';
import type { Input } from '../model/inputs/types.js';
import { wantErrors } from '../nest/patch/stop-early.js';
import { below, refusalOf } from './faults.js';
import { validateInput } from './unpiped.js';
import { inputsOf, valueFor } from './inputs.js';

// class-transformer takes the square of an object's width before the first rule runs. Members that the class does not
// know cannot make a body valid, so it is first tried without most of them.

/** Below this many members, converting an object is quick. */
const WIDE = 1000;

function hasWideObject(value: unknown, place: ClassWalk): boolean {
  if (!place.isValidated) return false;
  if (Array.isArray(value)) return value.some((item) => hasWideObject(item, place));
  const names = isRecord(value) ? Object.keys(value) : [];
  return (
    names.filter((name) => place.isUnknown(name)).length > WIDE ||
    names.some((name) => hasWideObject((value as Record<string, unknown>)[name], place.member(name)))
  );
}

/** A copy throughout, since a pipe may change what it is given. */
function sampleOf(value: unknown, place: ClassWalk, maxUnknown: number): unknown {
  if (Array.isArray(value)) return value.map((item) => sampleOf(item, place, maxUnknown));
  if (!isRecord(value)) return value;
  let unknown = 0;
  const names = Object.keys(value).filter((name) => !place.isUnknown(name) || ++unknown <= maxUnknown);
  return Object.fromEntries(names.map((name) => [name, sampleOf(value[name], place.member(name), maxUnknown)]));
}

async function trySample(input: Input, exchange: RouteExchange): Promise<void> {
  const [value, place] = [valueFor(input, 'body', exchange.request), ClassWalk.of(input.dto!, input.validations[0])];
  if (!hasWideObject(value, place)) return;
  const wanted = errorsWanted(exchange);
  let sample = wantErrors(sampleOf(value, place, Math.max(WIDE, wanted)), wanted);
  if (!input.fallback) {
    for (const pipe of input.pipes) sample = await pipe.transform(sample, input.argument!.metadata);
    return;
  }
  const { faults } = await validateInput(sample, input, 'body', wanted);
  if (faults.length > 0) throw refusalOf(below(input.key, faults), 'body', exchange);
}

/** Refuses a body that is bad whatever its many unknown members hold. */
export async function refuseBySample(exchange: RouteExchange): Promise<void> {
  for (const input of inputsOf(exchange.route, 'body')) {
    // A refusal by `ParseArrayPipe` is looked up by the items themselves, so that pipe cannot be given a copy.
    if (input.dto && !input.standardSchema && !input.open && (input.fallback || !input.list))
      await trySample(input, exchange);
  }
}

import { instantiate } from '../class.js';
import { sameJson } from '../compose/index.js';
import { followsClock } from './clock.js';
import type { PropertyStage } from './journey.js';
import { mayPass } from './verdict.js';
import { wireValue } from './wire-value.js';

/** The initial value of a property, if every instance has the same one and a client could send it. */
export function defaultOf(step: PropertyStage): unknown {
  const { reading, member, absent, options } = step;
  if (absent === undefined || !mayPass(step, absent)) return undefined;
  const [first, second] = [absent, instantiate(reading.dto)[member.property]].map((value) =>
    wireValue(value, { options, target: member.target }),
  );
  return sameJson(first, second) && !followsClock(reading.dto, member.property, options) ? first : undefined;
}

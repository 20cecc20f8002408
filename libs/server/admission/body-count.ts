import type { ClassWalk } from '../../schema/index.js';
import { isRecord, pointerTo, withArgs } from '../../wire/index.js';
import type { Limits } from '../api/module-options.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

/** V8 keeps members whose names are numbers in an array, unless they are this far apart. */
const MAX_GAP = 1024;
const GAPS_PER_VALUE = 32;

/** The empty places in each copy of an object: `{"1000":0}` takes 12 kB. Numbers come first among names, in order. */
function gapsIn(names: string[]): number {
  let [gaps, next] = [0, 0];
  for (const name of names) {
    const gap = Number(name) - next;
    if (!(gap >= 0 && gap < MAX_GAP && next < 5 * MAX_GAP)) break;
    [gaps, next] = [gaps + gap, next + gap + 1];
  }
  return gaps;
}

/** Counts what a body holds, and throws at the first limit that it passes. */
export class BodyCount {
  values = 0;
  private objects = 0;
  /** class-transformer compares each member of an object with every other. */
  private pairs = 0;
  private readonly limits: Limits;

  constructor(
    private readonly exchange: RouteExchange,
    private readonly path: (string | number)[] = [],
  ) {
    this.limits = exchange.api.settings.limits;
  }

  /** `place` is undefined where no class reads the value. */
  add(value: unknown, place?: ClassWalk): void {
    const { path, limits } = this;
    this.addValues(1);
    // Validating an item that should be an object costs as much as an object. A nested list's objects count by themselves.
    if (place?.isValidated && typeof path.at(-1) === 'number' && !isRecord(Array.isArray(value) ? value[0] : value))
      this.addObject();
    if (!isContainer(value)) return;
    if (path.length >= limits.depth)
      this.refuse(path.slice(0, 1), 'maxDepth', `the body is nested more than ${limits.depth} deep`, 'depth');
    if (Array.isArray(value)) value.forEach((item, index) => this.addAt(index, item, place));
    else for (const name of this.namesIn(value, place)) this.addAt(name, value[name], place?.member(name));
  }

  private addAt(step: string | number, value: unknown, place: ClassWalk | undefined): void {
    this.path.push(step);
    this.add(value, place);
    this.path.pop();
  }

  private addValues(count: number): void {
    const { values } = this.limits;
    if ((this.values += count) > values)
      this.refuse(this.path.slice(0, 1), 'maxItems', `the body holds more than ${values} values`, 'values');
  }

  private addObject(): void {
    const { objects } = this.limits;
    if (++this.objects > objects)
      this.refuse(this.path.slice(0, -1), 'maxItems', `the body holds more than ${objects} objects`, 'objects');
  }

  private namesIn(object: object, place: ClassWalk | undefined): string[] {
    const { path, limits } = this;
    if (Object.hasOwn(object, '__proto__'))
      this.refuse([...path, '__proto__'], 'propertyNames', '__proto__ is not an allowed name');
    this.addObject();
    const names = Object.keys(object);
    if (names.length > limits.objects)
      this.refuse(path, 'maxProperties', `an object has more than ${limits.objects} members`, 'objects');
    if (place && !place.isMap && (this.pairs += names.length ** 2) > limits.width ** 2)
      this.refuse(path, 'maxProperties', `the body's objects are wider than one of ${limits.width} members`, 'width');
    this.addValues(Math.floor(gapsIn(names) / GAPS_PER_VALUE));
    return names;
  }

  private refuse(at: (string | number)[], rule: string, complaint: string, limit?: keyof Limits): never {
    const detail = limit ? `${complaint} (limits.${limit})` : complaint;
    throw invalid(this.exchange, 'body', [
      { pointer: pointerTo(at), rule, ...withArgs(limit && [this.limits[limit]]), detail },
    ]);
  }
}

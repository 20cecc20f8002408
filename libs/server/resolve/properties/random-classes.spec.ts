import { Logger } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { documentSchema, shapeOf, type SerializationOptions } from '../../../schema/index.js';
import { bytesIn } from './output.js';
import { plainProperties } from './plain-properties.js';
import { writtenProperties } from './written-properties.js';
import addFormats from 'ajv-formats';
import * as v from 'class-validator';
import fc from 'fast-check';

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const TIMEOUT = 30_000 * SCALE;
Logger.overrideLogger(false);

type Rules = (options: v.ValidationOptions) => PropertyDecorator[];
const date = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true });
class Decimal {
  toJSON() {
    return '1.5';
  }
}
/** TypeScript's type, the rules, and well-typed values. */
const SCALARS: Record<string, [unknown, Rules, fc.Arbitrary<unknown>]> = {
  text: [String, (o) => [v.IsString(o), v.MaxLength(10, o)], fc.string({ maxLength: 10 })],
  choice: [String, (o) => [v.IsIn(['a', 'b'], o)], fc.constantFrom('a', 'b')],
  count: [Number, (o) => [v.IsInt(o), v.Min(0, o)], fc.nat()],
  amount: [Number, (o) => [v.IsNumber({ maxDecimalPlaces: 2 }, o)], fc.integer().map((cents) => cents / 100)],
  flag: [Boolean, (o) => [v.IsBoolean(o)], fc.boolean()],
  date: [Date, (o) => [v.IsDate(o)], date],
  dateText: [Date, (o) => [v.IsDateString({}, o)], date],
  typedDate: [Date, () => [Type(() => Date)], date],
  column: [String, () => [Type(() => Number)], fc.nat().map(String)],
  big: [BigInt, () => [v.Allow()], fc.bigInt()],
  decimal: [Decimal, () => [v.Allow()], fc.constant(new Decimal())],
  grouped: [String, (o) => [v.MinLength(20, { ...o, groups: ['create'] })], fc.string()],
  conditional: [String, (o) => [v.ValidateIf((object) => object.other), v.IsEmail({}, o)], fc.string()],
  documented: [Number, (o) => [ApiProperty({ type: Number, isArray: o.each, minimum: 0 })], fc.nat()],
};
const CLASSES = 3;

const fieldPlan = fc.record({
  holds: fc.oneof(fc.constantFrom(...Object.keys(SCALARS)), fc.nat(CLASSES - 1), fc.constant('variant')),
  container: fc.constantFrom(undefined, undefined, Array, Set, Map),
  optional: fc.boolean(),
  nullable: fc.boolean(),
  trait: fc.constantFrom('', '', '', 'excluded', 'renamed', 'admin', 'new', 'transformed', 'promised', 'getter'),
});
type Plan = typeof fieldPlan extends fc.Arbitrary<infer T> ? T : never;
const classPlans = fc.array(fc.array(fieldPlan, { minLength: 1, maxLength: 5 }), {
  minLength: CLASSES,
  maxLength: CLASSES,
});
const OPTIONS: SerializationOptions[] = [{}, { groups: ['admin'] }, { version: 1 }, { excludeExtraneousValues: true }];

const isUnion = (plan: Plan) => plan.nullable && plan.container !== Map;

function decoratorsFor(plan: Plan, name: string, classes: any[]): PropertyDecorator[] {
  const { holds, container, optional, trait } = plan;
  const each = container !== undefined;
  const scalar = SCALARS[holds];
  const subTypes = [1, 2].map((index) => ({ name: `k${index}`, value: classes[index] }));
  const declaring = scalar?.[1]({ each: each && !(holds === 'documented' && container === Map) }) ?? [
    v.ValidateNested({ each }),
    holds === 'variant'
      ? Type(() => Object, { discriminator: { property: 'kind', subTypes } })
      : Type(() => classes[+holds]),
  ];
  const traits: Record<string, PropertyDecorator> = {
    excluded: Exclude(),
    renamed: Expose({ name: `the ${name}` }),
    admin: Expose({ groups: ['admin'] }),
    new: Expose({ since: 2 }),
    transformed: Transform(({ value }) => (scalar ? [typeof value] : value)),
    promised: Transform(({ value }) => Promise.resolve(value)),
    getter: Expose(),
  };
  const type = isUnion(plan) ? Object : (container ?? scalar?.[0] ?? classes[+holds] ?? Object);
  return [
    Reflect.metadata('design:type', type),
    ...declaring,
    ...(optional ? [v.IsOptional()] : []),
    ...(trait ? [traits[trait]] : []),
  ];
}

function build(plans: Plan[][]) {
  const classes: any[] = plans.map(() => class Random {});
  plans.forEach((fields, owner) =>
    fields.forEach((plan, index) => {
      const { prototype } = classes[owner];
      const name = `p${index}`;
      if (plan.trait === 'getter') {
        Object.defineProperty(prototype, name, {
          get() {
            return this[`_${name}`];
          },
        });
      }
      for (const decorate of decoratorsFor(plan, name, classes)) decorate(prototype, name);
    }),
  );
  return classes;
}

/** An object for a class: a plain one, an instance or an entity. `fill` may put anything in a property's place. */
function sourceFor(
  plans: Plan[][],
  classes: any[],
  g: fc.GeneratorValue,
  options: SerializationOptions,
  fill?: () => unknown,
) {
  class Entity {}
  const made: any[][] = plans.map(() => []);
  let budget = 6;
  const object = (owner: number): any => {
    // Using an object again makes repeats and cycles.
    if (made[owner].length > 0 && (budget <= 0 || g(fc.nat, 3) === 0))
      return made[owner][g(fc.nat, made[owner].length - 1)];
    budget--;
    const source = Object.assign(new [Object, classes[owner], Entity][g(fc.nat, 2)](), {
      undeclared: 'SECRET',
      kind: `k${owner}`,
    });
    made[owner].push(source);
    plans[owner].forEach((plan, index) => {
      source[`${plan.trait === 'getter' ? '_' : ''}p${index}`] =
        fill && g(fc.boolean) ? oddFor(plan, source) : value(plan);
    });
    return source;
  };
  // An object where a scalar is declared fails the whole, so that has to be rare.
  const oddFor = (plan: Plan, source: object) => {
    const odd = hostile(source);
    return SCALARS[plan.holds] && typeof odd === 'object' && g(fc.nat, 40) !== 20 ? value(plan) : odd;
  };
  const hostile = (source: object) => {
    const odd = fill!();
    const loop: unknown[] = [odd];
    loop.push(loop, source, new Map([[odd, loop]]));
    return [odd, odd, [odd, object(1)], Promise.resolve(odd), loop, { source, odd }, object(2)][g(fc.nat, 6)];
  };
  const value = (plan: Plan): unknown => {
    const { holds, container, trait } = plan;
    const groupHides = trait === 'admin' && !options.groups;
    if (trait === 'excluded' || groupHides || (trait === 'new' && options.version)) return 'SECRET';
    if (plan.optional && g(fc.nat, 2) === 0) return undefined;
    if (isUnion(plan) && g(fc.nat, 2) === 0) return null;
    const item = () =>
      SCALARS[holds] ? g(() => SCALARS[holds][2]) : object(holds === 'variant' ? 1 + g(fc.nat, 1) : +holds);
    if (!container) return item();
    const items = Array.from({ length: g(fc.nat, 2) }, item);
    return container === Array ? items : container === Set ? new Set(items) : new Map(items.entries());
  };
  return object(0);
}

const tuned = async (shape: any, source: object) =>
  `{${String(bytesIn(await writtenProperties(shape, source))).slice(1)}}`;

it(
  'what goes out passes its schema and holds nothing hidden',
  async () => {
    const variants = fc.shuffledSubarray(OPTIONS, { minLength: 1, maxLength: 2 });
    const property = fc.asyncProperty(classPlans, variants, fc.gen(), async (plans, options, g) => {
      const classes = build(plans);
      const shapes = options.map((variant) => shapeOf(classes[0], variant));
      const ajv = addFormats.default(new Ajv2020({ strict: true, validateSchema: false, code: { optimize: false } }));
      const validate = ajv.compile(documentSchema(shapes));
      for (const [index, shape] of [...shapes.entries(), ...shapes.entries()]) {
        const text = await tuned(shape, sourceFor(plans, classes, g, options[index]));
        expect(text).not.toContain('SECRET');
        expect(validate(JSON.parse(text)) ? [] : [text, validate.errors]).toEqual([]);
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 100 * SCALE, endOnFailure: true });
  },
  TIMEOUT,
);

const anything = fc.anything({
  maxDepth: 2,
  maxKeys: 3,
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withObjectString: true,
  withSparseArray: true,
  withTypedArray: true,
  stringUnit: 'binary',
});
const odd = fc.constantFrom<unknown>(
  'a\ud800',
  '\udc00{',
  new Date(NaN),
  new Decimal(),
  Buffer.from('x'),
  Symbol('s'),
  () => 1,
  /x/,
  new Error('e'),
  undefined,
  JSON.parse('{"__proto__":{"a":1},"constructor":2,"toJSON":3,"then":4}'),
);

it(
  'the tuned writer gives what the plain one gives, whatever the values',
  async () => {
    const outcomes = { written: 0, refused: 0 };
    const refusal = (error: Error) =>
      void expect(error.message).toMatch(/it is declared as a string, a number or a boolean/);
    const property = fc.asyncProperty(classPlans, fc.constantFrom(...OPTIONS), fc.gen(), async (plans, options, g) => {
      const classes = build(plans);
      const shape = shapeOf(classes[0], options);
      for (let round = 0; round < 3; round++) {
        const source = sourceFor(plans, classes, g, options, () => g(() => fc.oneof(anything, odd)));
        const text = await tuned(shape, source).catch(refusal);
        const plain = await (async () => plainProperties(shape, source))().catch(refusal);
        expect(text).toBe(JSON.stringify(plain));
        outcomes[text ? 'written' : 'refused']++;
        if (!text) continue;
        expect(text.isWellFormed()).toBe(true);
        expect(JSON.parse(text)).toEqual(plain);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 100 * SCALE, endOnFailure: true });
    expect(outcomes.refused).toBeGreaterThan(0);
    expect(outcomes.written).toBeGreaterThan(outcomes.refused);
  },
  TIMEOUT,
);

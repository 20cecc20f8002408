import { IntersectionType, PartialType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import type { ValidationOptions } from '../../libs/schema/input/index.js';
import { classWith, type Declaration } from './pipe-oracle.js';

type Rule = (options: v.ValidationOptions) => PropertyDecorator;

/** For each kind of value: its type, rules that a schema states exactly, and values around their edges. */
const KINDS: Record<string, { type: unknown; rules: Record<string, Rule>; values: unknown[] }> = {
  text: {
    type: String,
    rules: {
      string: v.IsString,
      filled: v.IsNotEmpty,
      defined: v.IsDefined,
      min: (o) => v.MinLength(2, o),
      max: (o) => v.MaxLength(3, o),
      lower: (o) => v.Matches(/^[a-z]*$/, o),
      hasA: (o) => v.Matches(/a/i, o),
      listed: (o) => v.IsIn(['ab', 'abc', '', null], o),
      unlisted: (o) => v.IsNotIn(['abc'], o),
      allow: v.Allow,
    },
    values: ['ab', 'ab', 'ab', 'abc', '', 'A', ' ab ', 'abcd'],
  },
  number: {
    type: Number,
    rules: {
      int: v.IsInt,
      number: (o) => v.IsNumber({}, o),
      positive: v.IsPositive,
      min: (o) => v.Min(2, o),
      max: (o) => v.Max(6, o),
      even: (o) => v.IsDivisibleBy(2, o),
      third: (o) => v.IsDivisibleBy(3, o),
      other: (o) => v.NotEquals(3, o),
      latitude: v.IsLatitude,
    },
    values: [6, 6, 6, 2, 3, 0, 2.5, 120],
  },
  flag: { type: Boolean, rules: { boolean: v.IsBoolean, yes: (o) => v.Equals(true, o) }, values: [true, true, false] },
  date: {
    type: Date,
    rules: { date: v.IsDate, defined: v.IsDefined },
    values: ['2031-07-09', '2031-07-09T10:00Z', 'x'],
  },
  object: { type: Object, rules: { object: v.IsObject, defined: v.IsDefined, filled: v.IsNotEmpty }, values: [] },
};

const LIST_RULES: Record<string, Rule> = {
  array: v.IsArray,
  filled: v.ArrayNotEmpty,
  max: (o) => v.ArrayMaxSize(1, o),
  unique: v.ArrayUnique,
  defined: v.IsDefined,
};

/** Each loosens the schema, so a class with one is only checked for never refusing too much. */
const OPAQUE: Record<string, PropertyDecorator> = {
  condition: v.ValidateIf((object) => object.a === 6),
  ruleCondition: v.MinLength(3, { validateIf: (object: any) => object.b === undefined }),
  custom: v.ValidateBy({ name: 'minLength', constraints: [9], validator: { validate: (value) => value !== 2 } }),
  replace: Transform(({ value }) => (value === 0 ? 'ab' : value)),
  lower: Transform(({ value }) => value?.toLowerCase().trim() || undefined),
  trim: Transform(({ value }) => (typeof value === 'string' ? value.trim() : value)),
};

const CONDITIONS: Record<string, (options: v.ValidationOptions) => PropertyDecorator> = {
  optional: v.IsOptional,
  unlessNull: (o) => v.ValidateIf((_, value) => value !== null, o),
  unlessMissing: (o) => v.ValidateIf((_, value) => value !== undefined, o),
  unlessBlank: (o) => v.ValidateIf((_, value) => value !== '' && value != null, o),
};

const EXPOSURES: Record<string, (name: string) => PropertyDecorator> = {
  exposed: () => Expose(),
  renamed: (name) => Expose({ name: `${name}_` }),
  renamedOut: (name) => Expose({ name: `${name}_`, toPlainOnly: true }),
  grouped: () => Expose({ groups: ['edit'] }),
  excluded: () => Exclude(),
  writeOnly: () => Exclude({ toPlainOnly: true }),
};

const sometimes = <T>(odds: number, ...values: T[]): fc.Arbitrary<T | undefined> =>
  fc.oneof({ weight: odds, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: fc.constantFrom(...values) });

export interface PropertyPlan {
  kind: string;
  rules: string[];
  listRules: string[];
  container?: 'array' | 'set' | 'map';
  converted: boolean;
  condition?: string;
  opaque?: string;
  exposure?: string;
  scope?: v.ValidationOptions;
  initial?: number;
  /** One class, or the base class and the subtypes of a discriminator. */
  classes: ClassPlan[];
  keepsTag: boolean;
}

export interface ClassPlan {
  properties: Record<string, PropertyPlan>;
  parent?: Record<string, PropertyPlan>;
  mapped?: 'partial' | 'partialNotNull' | 'intersection';
}

const propertyPlan = (depth: number): fc.Arbitrary<PropertyPlan> =>
  fc
    .constantFrom('text', 'text', 'number', 'number', 'flag', 'date', ...(depth ? ['object', 'object', 'object'] : []))
    .chain((kind) =>
      fc.record({
        kind: fc.constant(kind),
        rules: fc.subarray(Object.keys(KINDS[kind].rules), { minLength: kind === 'object' ? 0 : 1, maxLength: 2 }),
        listRules: fc.subarray(Object.keys(LIST_RULES), { maxLength: 2 }),
        container: sometimes(2, 'array', 'array', 'array', 'set', 'map'),
        converted: fc.constantFrom(
          kind === 'date' || kind === 'object',
          kind === 'date' || kind === 'object',
          true,
          false,
        ),
        condition: sometimes(1, 'optional', 'optional', ...Object.keys(CONDITIONS)),
        opaque: sometimes(12, ...Object.keys(OPAQUE)),
        exposure: sometimes(4, ...Object.keys(EXPOSURES)),
        scope: sometimes(6, { groups: ['edit'] }, { groups: ['add'] }, { always: true }),
        initial: sometimes(4, 0, 3, 5),
        classes:
          kind === 'object'
            ? fc
                .constantFrom(1, 1, 3)
                .chain((count) => fc.array(classPlan(depth - 1), { minLength: count, maxLength: count }))
            : fc.constant([]),
        keepsTag: fc.boolean(),
      }),
    );

export function classPlan(depth: number): fc.Arbitrary<ClassPlan> {
  const properties = fc.dictionary(fc.constantFrom('a', 'b', 'c'), propertyPlan(depth), {
    minKeys: 1,
    maxKeys: 2,
    noNullPrototype: true,
  });
  return fc.record({
    properties,
    parent: fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, properties),
    mapped: sometimes(5, 'partial', 'partialNotNull', 'intersection'),
  });
}

export const TAGS = ['base', 'one', 'two'];

function declare(name: string, plan: PropertyPlan): Declaration {
  const { kind, container, scope = {}, initial } = plan;
  const classes = plan.classes.map((nested, index) =>
    classFrom(nested, plan.keepsTag && plan.classes.length > 1 && index > 0),
  );
  const type = classes[0] ?? KINDS[kind].type;
  const subTypes = classes.map((value, index) => ({ name: TAGS[index], value })).slice(1);
  const discriminator =
    subTypes.length && container !== 'map' && container !== 'set' ? { property: 'tag', subTypes } : undefined;
  const decorators = [
    ...plan.rules.map((rule) => KINDS[kind].rules[rule]({ ...scope, each: container !== undefined })),
    ...(container === 'array' ? plan.listRules.map((rule) => LIST_RULES[rule](scope)) : []),
    kind === 'object' && v.ValidateNested({ ...scope, each: container !== undefined }),
    (plan.converted || container === 'map') &&
      Type(() => type as never, { discriminator, keepDiscriminatorProperty: plan.keepsTag }),
    plan.condition && CONDITIONS[plan.condition](scope),
    plan.opaque && OPAQUE[plan.opaque],
    plan.exposure && EXPOSURES[plan.exposure](name),
  ].filter((decorator) => typeof decorator === 'function');
  const value = initial === undefined || kind === 'date' ? undefined : KINDS[kind].values[initial];
  return {
    decorators: decorators as PropertyDecorator[],
    type: container ? { array: Array, set: Set, map: Map }[container] : type,
    initial: () => (container === 'array' && initial !== undefined ? [] : container ? undefined : value),
  };
}

export function classFrom({ properties, parent, mapped }: ClassPlan, tagged = false): new () => object {
  const declared = (plans: Record<string, PropertyPlan>) =>
    Object.fromEntries(Object.entries(plans).map(([name, plan]) => [name, declare(name, plan)]));
  const tag: Record<string, Declaration> = tagged ? { tag: { decorators: [v.IsString()], type: String } } : {};
  // An override keeps the kind of the property, as TypeScript demands.
  const inherited = Object.entries(parent ?? {}).map(([name, plan]) => {
    const own = properties[name];
    return [
      name,
      own ? { ...own, rules: Object.keys(KINDS[own.kind].rules).slice(0, 1), condition: plan.condition } : plan,
    ] as const;
  });
  const dto = classWith(
    { ...declared(properties), ...tag },
    parent && classWith(declared(Object.fromEntries(inherited))),
  );
  if (mapped === 'intersection') return IntersectionType(dto, class {});
  return mapped ? PartialType(dto, { skipNullProperties: mapped === 'partial' }) : dto;
}

export const plansIn = ({ parent, properties }: ClassPlan): [string, PropertyPlan][] =>
  Object.entries({ ...parent, ...properties });

export const wireNameOf = (name: string, { exposure }: PropertyPlan): string =>
  exposure === 'renamed' ? `${name}_` : name;

const STRAY = fc.constantFrom(
  undefined,
  undefined,
  null,
  null,
  '',
  'ab',
  6,
  true,
  [],
  [null],
  ['ab'],
  {},
  { toString: 1 },
);
const mostly = <T>(usual: fc.Arbitrary<T>, odds: number): fc.Arbitrary<unknown> =>
  fc.oneof({ weight: odds, arbitrary: usual }, STRAY);

function valueFor(plan: PropertyPlan): fc.Arbitrary<unknown> {
  const objects = plan.classes.map((nested, index) =>
    bodyFor(nested).map((body) =>
      plan.classes.length > 1 && (index || plan.keepsTag) ? { ...body, tag: TAGS[index] } : body,
    ),
  );
  const one = objects.length ? fc.oneof(...objects) : fc.constantFrom(...KINDS[plan.kind].values);
  if (!plan.container) return mostly(one, 4);
  const items = fc.array(mostly(one, 10), { maxLength: 2 });
  return mostly<unknown>(plan.container === 'map' ? items.map((values) => ({ ...values })) : items, 4);
}

/** Bodies that mostly fit the plan. */
export const bodyFor = (plan: ClassPlan): fc.Arbitrary<Record<string, unknown>> =>
  fc.record({
    ...Object.fromEntries(plansIn(plan).map(([name, property]) => [wireNameOf(name, property), valueFor(property)])),
    extra: sometimes(10, 1),
  });

const withoutUndefined = <T extends object>(options: T): T => JSON.parse(JSON.stringify(options));

export const pipeOptions: fc.Arbitrary<ValidationOptions> = fc
  .record({
    whitelist: sometimes(1, true),
    forbidNonWhitelisted: sometimes(1, true),
    transform: fc.constantFrom(true, true, undefined),
    forbidUnknownValues: sometimes(8, true),
    groups: sometimes(6, ['edit']),
    always: sometimes(3, true),
    strictGroups: sometimes(6, true),
    skipMissingProperties: sometimes(8, true),
    skipNullProperties: sometimes(8, true),
    skipUndefinedProperties: sometimes(8, true),
    stopAtFirstError: sometimes(8, true),
    transformOptions: fc.record({
      enableImplicitConversion: sometimes(4, true),
      excludeExtraneousValues: sometimes(12, true),
      exposeDefaultValues: sometimes(4, true),
      exposeUnsetFields: sometimes(6, false),
      strategy: sometimes(12, 'excludeAll' as const),
      groups: sometimes(6, ['edit']),
    }),
  })
  .map(withoutUndefined);

/** Whether the body counts on a leniency of the server that the manual says is not copied. */
export function countsOnLeniency(plan: ClassPlan, body: any, implicit: boolean): boolean {
  const isLenient = (property: PropertyPlan, value: any, isItem: boolean): boolean => {
    if (value === undefined || value === null) return false;
    const { container, kind, classes } = property;
    const converts = property.converted || container === 'map' || implicit;
    if (container && !isItem) {
      const fits = typeof value === 'object' && Array.isArray(value) === (container !== 'map');
      if (fits) return Object.values(value).some((item) => isLenient(property, item, true));
      return container === 'map' || kind === 'object' || isLenient(property, value, true);
    }
    if (Array.isArray(value)) return converts || kind === 'object';
    if (kind === 'object')
      return typeof value === 'object' && classes.some((nested) => countsOnLeniency(nested, value, implicit));
    return converts && typeof value !== typeof KINDS[kind].values[0];
  };
  // class-transformer drops a key that names a method of the instance, unseen by the whitelist.
  if (JSON.stringify(body).includes('toString')) return true;
  return plansIn(plan).some(([name, property]) =>
    [name, wireNameOf(name, property)].some((key) => isLenient(property, body[key], false)),
  );
}

export const isExact = (plan: ClassPlan): boolean =>
  plansIn(plan).every(([, { opaque, classes }]) => !opaque && classes.every(isExact));

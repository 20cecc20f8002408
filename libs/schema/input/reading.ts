import type { TransformMetadata } from 'class-transformer';
import { annotatedProperties } from '../annotations.js';
import { descriptorOf, instantiate, type Class } from '../class.js';
import { rulesOf, type PropertyRules } from '../rules/index.js';
import { transformerMetadata } from '../transformer-metadata.js';
import type { ValidationOptions } from './input-field.js';
import { forbids } from './pipe-options.js';
import { targetOf, type Target } from './target.js';
import { decoratedProperties, exposedOnInput, keysTaken, transformsOf } from './transformer.js';

/** What one pipe does with one declared property. */
export interface Member {
  property: string;
  /** Its name on the wire. */
  name: string;
  /** Its other name, if `@Expose` gives it two. class-transformer takes that one as well. */
  alias?: string;
  /** What is sent under its name reaches it. */
  read: boolean;
  /** It is set even when nothing is sent for it. */
  exposed: boolean;
  /** Undefined where it has none, and so is not on the whitelist. */
  rules?: PropertyRules;
  target: Target;
  transforms: TransformMetadata[];
  /** The rules see what a getter makes of it. */
  computed: boolean;
}

/** What one pipe does with one class. */
export interface Reading {
  dto: Class;
  options: ValidationOptions;
  members: Map<string, Member>;
  /** What an empty object is converted to: the defaults, and the fields that exist without a value. */
  blank: Record<string, unknown>;
  /** Whether class-transformer takes over a key. */
  takes: (key: string) => boolean;
}

/** Stands for any key that the class does not declare. */
export const UNDECLARED_KEY = 'halyard:undeclared';
const DEFAULT_PIPE: ValidationOptions = {};
const readings = new WeakMap<ValidationOptions, WeakMap<Class, Reading>>();

export function readingOf(dto: Class, options: ValidationOptions = DEFAULT_PIPE): Reading {
  const known = readings.get(options) ?? new WeakMap<Class, Reading>();
  const reading = known.get(dto) ?? read(dto, options);
  readings.set(options, known.set(dto, reading));
  return reading;
}

function read(dto: Class, options: ValidationOptions): Reading {
  const { transformOptions = {} } = options;
  const blank = instantiate(dto);
  const rules = rulesOf(dto, options);
  const unruled = Object.keys(blank).filter((property) => !rules.has(property));
  const properties = [...new Set([...rules.keys(), ...decoratedProperties(dto), ...annotatedProperties(dto, unruled)])];
  const renames = properties.map((property) =>
    transformOptions.ignoreDecorators
      ? undefined
      : transformerMetadata().findExposeMetadata(dto, property)?.options?.name,
  );
  const keys = [...properties, ...renames.filter((name) => name !== undefined), UNDECLARED_KEY];
  const taken = keysTaken(dto, keys, transformOptions);
  const exposed =
    transformOptions.ignoreDecorators && !transformOptions.excludeExtraneousValues ? [] : exposedOnInput(dto);

  const members = new Map<string, Member>();
  properties.forEach((property, index) => {
    const renamed = renames[index] ?? property;
    const [name, alias] = exposed.includes(property) ? [renamed, property] : [property, renamed];
    const accessor = property in blank && !Object.hasOwn(blank, property) ? descriptorOf(dto, property) : undefined;
    const read = taken.has(name) && (!accessor || accessor.set !== undefined);
    const member: Member = {
      property,
      name,
      alias: alias === name ? undefined : alias,
      read,
      exposed: read && exposed.includes(property),
      rules: rules.get(property),
      target: targetOf(dto, property, transformOptions),
      transforms: transformsOf(dto, property, transformOptions),
      computed: accessor !== undefined,
    };
    members.set(property, member);
    if (!member.exposed || member.computed || transformOptions.exposeUnsetFields === false) return;
    const value = transformOptions.exposeDefaultValues ? blank[property] : undefined;
    Object.defineProperty(blank, property, { value, enumerable: true });
  });
  return { dto, options, members, blank, takes: (key) => taken.has(keys.includes(key) ? key : UNDECLARED_KEY) };
}

/** The members of a class, and one for each other key of this object: implicit conversion reaches those too. */
export function membersFor({ dto, options, members, takes }: Reading, object: object): Member[] {
  const others = Object.keys(object).filter((key) => !members.has(key) && takes(key));
  const undeclared = others.map((key): Member => {
    const accessor = descriptorOf(dto, key);
    const target = targetOf(dto, key, options.transformOptions);
    const [computed, read] = [accessor !== undefined, !accessor || accessor.set !== undefined];
    return { property: key, name: key, read, exposed: false, target, transforms: [], computed };
  });
  return [...members.values(), ...undeclared];
}

/** Properties that every instance has and the whitelist lacks: with them, a forbidding pipe refuses every object. */
export const alwaysForbidden = ({ options, blank, members }: Reading): string[] =>
  forbids(options) ? Object.keys(blank).filter((property) => !members.get(property)?.rules) : [];

export const isUnknownValue = ({ options, members }: Reading): boolean =>
  Boolean(options.forbidUnknownValues) && ![...members.values()].some(({ rules }) => rules);

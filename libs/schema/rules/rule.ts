import type { ValidatorOptions } from 'class-validator';
import type { Class } from '../class.js';
import { argumentsFor, builtInOf, inlineValidatorOf, type BuiltIn } from './built-in.js';
import { isOptional, skippedBy } from './conditions.js';
import { constraintOf, metadataOf, type ValidationMetadata } from './validator-metadata.js';

/** One decorator that checks a value. */
export interface Rule {
  /** The name of its constraint, as in a `ValidationError`. */
  name: string;
  each: boolean;
  /** It has the `validateIf` option. */
  conditional: boolean;
  /** Undefined for the application's own rules, which are never run from here. */
  builtIn?: BuiltIn;
  metadata: ValidationMetadata;
}

/** What class-validator does with one property. */
export interface PropertyRules {
  rules: Rule[];
  /** It has `@ValidateNested`, without or with `each`. */
  nested?: 'one' | 'each';
  /** The values that `@IsOptional`, or a `@ValidateIf` that is understood, lets pass unchecked. */
  skipped: unknown[];
  /** It has a `@ValidateIf` that is not understood. */
  conditional: boolean;
  /** For each `@ValidateIf`, whether it is understood. */
  understood: boolean[];
}

function ruleOf(metadata: ValidationMetadata): Rule {
  const builtIn = builtInOf(metadata);
  return {
    name: (builtIn ? metadata.name : constraintOf(metadata)?.name) || metadata.type,
    each: Boolean(metadata.each),
    conditional: Boolean((metadata as { validateIf?: unknown }).validateIf),
    builtIn,
    metadata,
  };
}

/** The rules of each property that has any under these options. Those are the properties on the whitelist. */
export function rulesOf(dto: Class, options: ValidatorOptions = {}): Map<string, PropertyRules> {
  const properties = new Map<string, PropertyRules>();
  for (const metadata of metadataOf(dto, options)) {
    const property = properties.get(metadata.propertyName) ?? {
      rules: [],
      skipped: [],
      conditional: false,
      understood: [],
    };
    properties.set(metadata.propertyName, property);
    if (metadata.type === 'nestedValidation') {
      property.nested = metadata.each ? 'each' : (property.nested ?? 'one');
    } else if (metadata.type === 'conditionalValidation') {
      const skipped = skippedBy(metadata);
      if (skipped) property.skipped.push(...skipped);
      else property.conditional = true;
      if (!isOptional(metadata)) property.understood.push(skipped !== undefined);
    } else if (metadata.type === 'customValidation' || metadata.type === 'isDefined') {
      // Decorators run from the bottom up.
      property.rules.unshift(ruleOf(metadata));
    }
  }
  return properties;
}

/** Runs a built-in rule on one value, as class-validator would. It may throw. */
export function run({ metadata }: Rule, value: unknown): boolean {
  return Boolean(inlineValidatorOf(metadata).validate(value, argumentsFor(metadata, value)));
}

export function passes(rule: Rule, value: unknown): boolean {
  try {
    return run(rule, value);
  } catch {
    return false;
  }
}

/** The values that a rule looks at. */
export function subjectsOf({ each }: Rule, value: unknown): unknown[] {
  const many = Array.isArray(value) || value instanceof Set || value instanceof Map;
  return each && many ? [...(value.values() as Iterable<unknown>)] : [value];
}

export const labelOf = ({ builtIn, name }: Rule): string => (builtIn ? `@${builtIn.decorator}` : name);

/** Whether the rule is one of these built-in decorators. */
export const isRule = (rule: Rule, ...decorators: string[]): boolean =>
  decorators.includes(rule.builtIn?.decorator ?? '');

export const needsDate = (rule: Rule): boolean => isRule(rule, 'IsDate', 'MinDate', 'MaxDate');

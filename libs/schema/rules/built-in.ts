import * as classValidator from 'class-validator';
import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import type { Row } from './row.js';
import { RULE_TABLES } from './table.js';
import { validatorStorage, type ValidationMetadata } from './validator-metadata.js';

export interface BuiltIn {
  decorator: string;
  row: Row;
}

/** What a decorator records, seen by putting it on a class of our own. Undefined if this version lacks it. */
export function sampleMetadataOf(decorator: string): ValidationMetadata | undefined {
  const make = (classValidator as unknown as Record<string, ((argument: object) => PropertyDecorator) | undefined>)[
    decorator
  ];
  class Sample {}
  make?.({})(Sample.prototype, 'property');
  const { validationMetadatas } = validatorStorage();
  const [metadata] = validationMetadatas.get(Sample) ?? [];
  validationMetadatas.delete(Sample);
  return metadata;
}

/** The wrapper that `registerDecorator` puts around an inline validator has no state, so it need not be instantiated. */
export const inlineValidatorOf = ({ constraintCls }: ValidationMetadata): ValidatorConstraintInterface =>
  constraintCls.prototype as ValidatorConstraintInterface;

type Samples = Map<string | undefined, BuiltIn & { sample: ValidationMetadata }>;
let byName: Samples | undefined;

function builtIns(): Samples {
  const found: Samples = new Map();
  for (const [decorator, row] of Object.values(RULE_TABLES).flatMap((table) => Object.entries(table))) {
    const sample = sampleMetadataOf(decorator);
    if (sample) found.set(sample.name, { decorator, row, sample });
  }
  return found;
}

/** A custom rule can have a built-in rule's name. Only the default message tells them apart without running the rule. */
export function builtInOf(metadata: ValidationMetadata): BuiltIn | undefined {
  const candidate = (byName ??= builtIns()).get(metadata.name);
  if (!candidate || metadata.constraintCls.name !== candidate.sample.constraintCls.name) return undefined;
  const about = argumentsFor(metadata, '');
  try {
    const message = inlineValidatorOf(metadata).defaultMessage?.(about);
    const expected = inlineValidatorOf(candidate.sample).defaultMessage?.(about);
    return message === expected || message?.replace('each value in ', '') === expected ? candidate : undefined;
  } catch {
    return undefined;
  }
}

export const argumentsFor = (
  { constraints, propertyName }: ValidationMetadata,
  value: unknown,
): ValidationArguments => ({
  value,
  constraints,
  property: propertyName,
  targetName: '',
  object: {},
});

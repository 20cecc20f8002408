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
export function specimenOf(decorator: string): ValidationMetadata | undefined {
  const make = (classValidator as unknown as Record<string, ((argument: object) => PropertyDecorator) | undefined>)[
    decorator
  ];
  class Specimen {}
  make?.({})(Specimen.prototype, 'property');
  const { validationMetadatas } = validatorStorage();
  const [metadata] = validationMetadatas.get(Specimen) ?? [];
  validationMetadatas.delete(Specimen);
  return metadata;
}

/** The wrapper that `registerDecorator` puts around an inline validator has no state, so it need not be instantiated. */
export const inlineValidatorOf = ({ constraintCls }: ValidationMetadata): ValidatorConstraintInterface =>
  constraintCls.prototype as ValidatorConstraintInterface;

type Specimens = Map<string | undefined, BuiltIn & { specimen: ValidationMetadata }>;
let byName: Specimens | undefined;

function builtIns(): Specimens {
  const found: Specimens = new Map();
  for (const [decorator, row] of Object.values(RULE_TABLES).flatMap((table) => Object.entries(table))) {
    const specimen = specimenOf(decorator);
    if (specimen) found.set(specimen.name, { decorator, row, specimen });
  }
  return found;
}

/** An application's rule can carry a built-in's name. The default message is all that tells them apart unrun. */
export function builtInOf(metadata: ValidationMetadata): BuiltIn | undefined {
  const candidate = (byName ??= builtIns()).get(metadata.name);
  if (!candidate || metadata.constraintCls.name !== candidate.specimen.constraintCls.name) return undefined;
  const about = argumentsFor(metadata, '');
  try {
    const message = inlineValidatorOf(metadata).defaultMessage?.(about);
    const expected = inlineValidatorOf(candidate.specimen).defaultMessage?.(about);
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

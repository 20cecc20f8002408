import * as classValidator from 'class-validator';
import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import type { Row } from './row.js';
import { RULE_TABLES } from './table.js';
import { constraintOf, validatorStorage, type ValidationMetadata } from './validator-metadata.js';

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

let byName: Map<string | undefined, BuiltIn & { specimen: ValidatorConstraintInterface }> | undefined;

function builtIns(): NonNullable<typeof byName> {
  const found: NonNullable<typeof byName> = new Map();
  for (const [decorator, row] of Object.values(RULE_TABLES).flatMap((table) => Object.entries(table))) {
    const metadata = specimenOf(decorator);
    const constraint = metadata && constraintOf(metadata);
    if (constraint) found.set(constraint.name, { decorator, row, specimen: constraint.instance });
  }
  return found;
}

/** What `registerDecorator` wraps an inline validator in. Any other class is the application's, and is not built here. */
const isInline = (metadata: ValidationMetadata, specimen: object): boolean =>
  metadata.constraintCls.name === specimen.constructor.name;

/** An application's rule can carry a built-in's name. The default message is all that tells them apart unrun. */
export function builtInOf(metadata: ValidationMetadata): BuiltIn | undefined {
  const candidate = (byName ??= builtIns()).get(metadata.name);
  if (!candidate || !isInline(metadata, candidate.specimen)) return undefined;
  const about = argumentsFor(metadata, '');
  try {
    const message = new (metadata.constraintCls as new () => ValidatorConstraintInterface)().defaultMessage?.(about);
    return message?.replace('each value in ', '') === candidate.specimen.defaultMessage?.(about)
      ? candidate
      : undefined;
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

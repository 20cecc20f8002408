import { getMetadataStorage, type MetadataStorage, type ValidatorOptions } from 'class-validator';
import { lineageOf, type Class } from '../class.js';

export type ValidationMetadata = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];
type ConstraintMetadata = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

export const validatorStorage = (): { validationMetadatas: Map<unknown, ValidationMetadata[]> } =>
  getMetadataStorage() as unknown as ReturnType<typeof validatorStorage>;

export const constraintOf = ({ constraintCls }: ValidationMetadata): ConstraintMetadata | undefined =>
  getMetadataStorage().getTargetValidatorConstraints(constraintCls)[0];

/**
 * The decorators that count for a class under these options, inheritance and overriding applied. class-validator would
 * scan every class in the process for ancestors, so it is shown the lineage alone.
 */
export function metadataOf(dto: Class, { always, strictGroups, groups }: ValidatorOptions): ValidationMetadata[] {
  const all = validatorStorage().validationMetadatas;
  const lineage = lineageOf(dto).reverse();
  const validationMetadatas = new Map(lineage.map((owner) => [owner, all.get(owner) ?? []]));
  const view = { validationMetadatas };
  const found = getMetadataStorage().getTargetValidationMetadatas.call(view, dto, '', !!always, !!strictGroups, groups);
  if (lineage.length === 1) return found;
  // A parent's properties come first, as in its instances.
  const order = [...new Set([...validationMetadatas.values()].flat().map(({ propertyName }) => propertyName))];
  return found.sort((a, b) => order.indexOf(a.propertyName) - order.indexOf(b.propertyName));
}

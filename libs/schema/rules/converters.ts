import { getMetadataStorage } from 'class-validator';
import type { JsonSchema } from '../../wire/index.js';
import { fromOpenApi, withImpliedTypes } from '../compose/index.js';
import { transformerMetadata } from '../transformer-metadata.js';
import type { ValidationMetadata } from './validator-metadata.js';

/** class-validator-jsonschema's options, which its converters and `@JSONSchema` functions receive. */
interface ConverterOptions {
  additionalConverters: object;
  classValidatorMetadataStorage: ReturnType<typeof getMetadataStorage>;
  classTransformerMetadataStorage?: unknown;
  refPointerPrefix: string;
  schemaNameField: string;
}

// As a method, so that a converter typed with class-validator-jsonschema's own options fits too.
type Converter = { convert(metadata: ValidationMetadata, options: ConverterOptions): object | void }['convert'];

/** Schemas for rules, by the name of their constraint: class-validator-jsonschema's `additionalConverters`. */
export type Converters = Record<string, Converter | JsonSchema>;

export const converterOptions = (additionalConverters: Converters = {}): ConverterOptions => ({
  additionalConverters,
  classValidatorMetadataStorage: getMetadataStorage(),
  classTransformerMetadataStorage: transformerMetadata(),
  refPointerPrefix: '#/$defs/',
  schemaNameField: 'name',
});

/** What the application says of a rule, if anything. */
export function convert(name: string, metadata: ValidationMetadata, converters?: Converters): JsonSchema | undefined {
  if (!converters || !Object.hasOwn(converters, name)) return undefined;
  const converter = converters[name];
  const schema =
    typeof converter === 'function' ? converter({ ...metadata, type: name }, converterOptions(converters)) : converter;
  return schema ? withImpliedTypes(fromOpenApi(schema as JsonSchema)) : undefined;
}

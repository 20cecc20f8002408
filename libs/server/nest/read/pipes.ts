import * as common from '@nestjs/common';
import type { PipeTransform } from '@nestjs/common';
import { lineageOf, type Class, type ValidationOptions } from '../../../schema/index.js';
import { memoized, type JsonSchema } from '../../../wire/index.js';

/** What a pipe does to an argument, as far as a schema can say. */
export type PipeRole =
  | { kind: 'validation'; options: ValidationOptions; expectedType: Class | undefined }
  | { kind: 'standard-schema' }
  | { kind: 'schema-type' }
  | { kind: 'scalar'; schema: JsonSchema; optional: boolean }
  | { kind: 'default'; value: unknown }
  | { kind: 'array'; items: Class | undefined; options: ValidationOptions; optional: boolean }
  | { kind: 'unknown'; name: string };

/** The protected members of Nest's pipes. */
interface Internals {
  validatorOptions?: ValidationOptions;
  isTransformEnabled?: boolean;
  transformOptions?: ValidationOptions['transformOptions'];
  expectedType?: Class;
  validationPipe: Internals;
  enumType: Record<string, string | number>;
  defaultValue?: unknown;
  options?: { optional?: boolean; items?: Class; version?: string; default?: unknown };
}

const validationOptions = (pipe: Internals): ValidationOptions => ({
  ...pipe.validatorOptions,
  transform: pipe.isTransformEnabled,
  transformOptions: pipe.transformOptions,
});

const scalar = (schema: JsonSchema, { options }: Internals): PipeRole => ({
  kind: 'scalar',
  schema,
  optional: options?.optional === true,
});

/** A numeric enum also maps its numbers back to their names. */
const valuesOf = (enumType: Internals['enumType']): (string | number)[] =>
  Object.entries(enumType)
    .filter(([key, value]) => !(typeof value === 'string' && enumType[value] === Number(key)))
    .map(([, value]) => value);

function enumSchema(values: (string | number)[]): JsonSchema {
  const types = [...new Set(values.map((value) => (typeof value === 'string' ? 'string' : 'number')))];
  return types.length === 1 ? { type: types[0], enum: values } : { enum: values };
}

export const dateSchema = (): JsonSchema => ({ type: 'string', description: 'A date, with or without a time.' });

const uuidSchema = (version = 'all'): JsonSchema => ({
  type: 'string',
  format: 'uuid',
  ...(version !== 'all' && { pattern: `^.{14}${version}` }),
});

/** By the name that `@nestjs/common` exports; not every version has them all. */
const ROLES: Record<string, (pipe: Internals) => PipeRole> = {
  ValidationPipe: (pipe) => ({ kind: 'validation', options: validationOptions(pipe), expectedType: pipe.expectedType }),
  StandardSchemaValidationPipe: () => ({ kind: 'standard-schema' }),
  ParseIntPipe: (pipe) => scalar({ type: 'integer' }, pipe),
  ParseFloatPipe: (pipe) => scalar({ type: 'number' }, pipe),
  ParseBoolPipe: (pipe) => scalar({ type: 'boolean' }, pipe),
  ParseUUIDPipe: (pipe) => scalar(uuidSchema(pipe.options?.version), pipe),
  ParseEnumPipe: (pipe) => scalar(enumSchema(valuesOf(pipe.enumType)), pipe),
  ParseDatePipe: (pipe) => scalar(dateSchema(), pipe),
  DefaultValuePipe: (pipe) => ({ kind: 'default', value: pipe.defaultValue }),
  ParseArrayPipe: ({ options, validationPipe }) => ({
    kind: 'array',
    items: options?.items,
    options: validationOptions(validationPipe),
    optional: options?.optional === true,
  }),
};

const transformOf = (prototype: unknown): unknown =>
  (prototype as { transform?: unknown } | null | undefined)?.transform;
const exported = common as unknown as Record<string, Class | undefined>;
const ROLES_BY_TRANSFORM = new Map(
  Object.entries(ROLES).flatMap(([name, role]) =>
    exported[name] ? [[transformOf(exported[name].prototype), role] as const] : [],
  ),
);

function pipeNameOf({ constructor }: PipeTransform): string {
  const { name } = constructor;
  return Object.hasOwn(ROLES, name) && exported[name] !== constructor ? `your own ${name} (not Nest's)` : name;
}

/** nestjs-zod makes a class for each set of options, and Halyard does not import it. So its name has to tell. */
export const isZodPipe = ({ constructor }: PipeTransform): boolean =>
  lineageOf(constructor as Class).some(({ name }) => name === 'ZodValidationPipe');

/** On Halyard's pipe for a class from `SchemaType`: that class, or a list of it. */
export const PARSES = Symbol.for('halyard.parses');

export const parsedClassOf = (pipe: unknown): Class | [Class] | undefined =>
  (pipe as { [PARSES]?: Class | [Class] })[PARSES];

/** A subclass counts as its parent only while it leaves `transform` alone. A request-scoped one has no options yet. */
export const roleOf = memoized((pipe: PipeTransform): PipeRole => {
  if (parsedClassOf(pipe)) return { kind: 'schema-type' };
  const isMade = Object.values(pipe).length > 0;
  const role = isMade ? ROLES_BY_TRANSFORM.get(transformOf(Object.getPrototypeOf(pipe))) : undefined;
  return role?.(pipe as unknown as Internals) ?? { kind: 'unknown', name: pipeNameOf(pipe) };
});

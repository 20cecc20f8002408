import { DIALECT, type JsonSchema } from '../wire/index.js';
import type { Class } from './class.js';
import { inputSchema, type Converters, type ValidationOptions } from './input/index.js';
import { documentSchema, shapeOf, type SerializationOptions } from './output/index.js';
import { show } from './show.js';
import { classInputSchema, isStandardSchema, standardProblemsOf, standardSchemaOf } from './standard/index.js';

export interface SchemaOfOptions {
  /** `input` is what a request may hold, `output` the document that goes out. */
  direction: 'input' | 'output';
  /** For input: the options of `ValidationPipe`. By default `whitelist`, `forbidNonWhitelisted` and `transform`. */
  validation?: ValidationOptions;
  /** For output: what `@SerializeOptions` takes. */
  serialization?: SerializationOptions;
  /** Schemas for custom validators, by name. */
  converters?: Converters;
}

const STRICT: ValidationOptions = { whitelist: true, forbidNonWhitelisted: true, transform: true };
const OPTIONS = ['direction', 'validation', 'serialization', 'converters'];
const ONLY_FOR = { validation: 'input', serialization: 'output' } as const;

function mistakeIn(dto: unknown, options: SchemaOfOptions | undefined): string | undefined {
  if (isStandardSchema(dto)) return 'it takes a class. Write class Dto extends SchemaType(schema) {}.';
  if (typeof dto !== 'function' || !dto.prototype) {
    const cycle = dto === undefined ? ' An import cycle can leave a class undefined.' : '';
    return `the first argument must be a class, not ${show(dto)}.${cycle}`;
  }
  if (options?.direction !== 'input' && options?.direction !== 'output') {
    return `the second argument must be { direction: 'input' } or { direction: 'output' }, not ${show(options)}.`;
  }
  const [problem] = standardProblemsOf(dto as Class, options.direction);
  if (problem) return `${problem[0]}: ${problem[1]} ${problem[2]}`;
  for (const [name, value] of Object.entries(options)) {
    if (!OPTIONS.includes(name)) return `there is no option "${name}". The options are ${OPTIONS.join(', ')}.`;
    if (name === 'direction' || value === undefined) continue;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      return `${name} must be an object, not ${show(value)}.`;
    }
    const direction = ONLY_FOR[name as keyof typeof ONLY_FOR] ?? options.direction;
    if (direction !== options.direction) return `${name} applies only to direction '${direction}'.`;
  }
  return undefined;
}

/** The self-contained JSON Schema of a class, with no application running. */
export function schemaOf(dto: Class, options: SchemaOfOptions): JsonSchema {
  const mistake = mistakeIn(dto, options);
  if (mistake) throw new TypeError(`schemaOf: ${mistake}`);
  const { direction, validation = STRICT, serialization, converters } = options;
  const schema =
    direction === 'output'
      ? documentSchema([shapeOf(dto, serialization)], { converters })
      : standardSchemaOf(dto)
        ? classInputSchema(dto)
        : inputSchema(dto, { validations: [validation], converters });
  // Schemas share their parts with each other, and the caller is free to change this one.
  return JSON.parse(JSON.stringify({ $schema: DIALECT, ...schema })) as JsonSchema;
}

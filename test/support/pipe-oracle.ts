import { HttpException, ValidationPipe } from '@nestjs/common';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import type { Class } from '../../libs/schema/class.js';
import type { ValidationOptions } from '../../libs/schema/input/index.js';

export const STRICT = { whitelist: true, forbidNonWhitelisted: true, transform: true };

/** How many times their usual size the property-based tests run. */
export const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);

const ajv = formats.default(new Ajv2020({ strict: true, ownProperties: true, code: { optimize: false } }));

/** Compiles a schema as a strict client would, after it has gone over the wire. */
export function compile(schema: object): (value: unknown) => boolean {
  const validate = ajv.compile(asParsed(schema) as object);
  ajv.removeSchema();
  return (value) => validate(value);
}

/** A copy as a body parser gives it. */
export const asParsed = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

export async function throughPipes(dto: Class, body: unknown, validations: ValidationOptions[] = [STRICT]) {
  let value = body;
  for (const options of validations) {
    value = await new ValidationPipe(options).transform(value, { type: 'body', metatype: dto as never });
  }
  return value;
}

/** What Nest's own pipes make of a body. `thrown` is an error that would be a 500. */
export async function verdictOn(dto: Class, body: unknown, validations?: ValidationOptions[]) {
  const value = asParsed(body);
  try {
    await throughPipes(dto, value, validations);
    return { accepted: true, value };
  } catch (error) {
    return { accepted: false, value, thrown: error instanceof HttpException ? undefined : error };
  }
}

export interface Declaration {
  decorators: PropertyDecorator[];
  /** What TypeScript would record. */
  type?: unknown;
  initial?: () => unknown;
}

/** A class as TypeScript compiles it for ES2022: every field exists on every instance. */
export function classWith(properties: Record<string, Declaration>, Parent: new () => object = class {}) {
  class Made extends Parent {
    constructor() {
      super();
      for (const [name, { initial }] of Object.entries(properties)) Object.assign(this, { [name]: initial?.() });
    }
  }
  for (const [name, { decorators, type = Object }] of Object.entries(properties)) {
    Reflect.defineMetadata('design:type', type, Made.prototype, name);
    for (const decorator of decorators.toReversed()) decorator(Made.prototype, name);
  }
  return Made;
}

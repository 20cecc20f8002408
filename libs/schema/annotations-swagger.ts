import 'reflect-metadata';
import type { JsonSchema } from '../wire/index.js';
import { lineageOf, type Class } from './class.js';

type Options = Record<string, JsonSchema>;

/** The options of `@ApiProperty` by property, over what swagger's compiler plugin wrote. They are OpenAPI, and raw. */
export function apiProperties(dto: Class): Map<string, JsonSchema> {
  const found = new Map<string, JsonSchema>();
  const add = (property: string, options: JsonSchema = {}): void => {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    found.set(property, { ...found.get(property), ...Object.fromEntries(given) });
  };
  for (const owner of lineageOf(dto).reverse()) {
    // That of nestjs-zod repeats the schema, in a form of its own.
    if (!Object.hasOwn(owner, '_OPENAPI_METADATA_FACTORY') || Object.hasOwn(owner, 'isZodDto')) continue;
    const written = (owner as Class & { _OPENAPI_METADATA_FACTORY(): Options })._OPENAPI_METADATA_FACTORY();
    for (const [property, options] of Object.entries(written)) add(property, options);
  }
  const prototype = dto.prototype as object;
  const keys = Reflect.getMetadata('swagger/apiModelPropertiesArray', prototype) as string[] | undefined;
  for (const property of keys?.map((key) => key.slice(1)) ?? []) {
    add(property, Reflect.getMetadata('swagger/apiModelProperties', prototype, property) as JsonSchema | undefined);
  }
  return found;
}

import 'reflect-metadata';
import type { JsonSchema } from '../wire/index.js';
import { lineageOf, type Class } from './class.js';

type Options = Record<string, JsonSchema>;

/** The options of `@ApiProperty` by property, merged over those from swagger's compiler plugin. They are still OpenAPI. */
export function apiProperties(dto: Class): Map<string, JsonSchema> {
  const found = new Map<string, JsonSchema>();
  const add = (property: string, options: JsonSchema = {}): void => {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    found.set(property, { ...found.get(property), ...Object.fromEntries(given) });
  };
  for (const owner of lineageOf(dto).reverse()) {
    // nestjs-zod's factory only repeats its zod schema, in another form.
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

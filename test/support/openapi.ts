import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';

export async function expectValid(document: any) {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
}

export function passes(document: any, schema: object, value: unknown) {
  return new Ajv2020({ strict: false, validateFormats: false }).validate(
    { ...schema, components: document.components },
    value,
  );
}

import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import type { Api } from './start.js';

/** A schema as a link gives it, fetched if it is only a reference. */
export async function resolve(api: Pick<Api, 'get'>, schema: any): Promise<any> {
  const url = typeof schema === 'string' ? schema : schema.$ref;
  if (!url?.startsWith('http')) return schema;
  const { status, json } = await api.get(url);
  if (status !== 200) throw new Error(`${url} answers ${status}`);
  return json;
}

/** Throws for a schema that does not compile strictly. */
export const validatorFor = (schema: object): ((value: unknown) => boolean) & { errors?: any[] } =>
  (formats as any)(new Ajv2020({ strict: true, allErrors: true })).compile(schema);

/** Ajv's errors for a value; none where it passes. */
export function errorsOf(schema: object, value: unknown) {
  const validate = validatorFor(schema);
  return validate(value) ? [] : validate.errors!;
}

export const accepts = (schema: object, value: unknown): boolean => errorsOf(schema, value).length === 0;

export const relsOf = (document: any): string[] => Object.keys(document._links).sort();

import { asConverted } from '../../schema/index.js';
import type { JsonSchema, Violation } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { validatorOf } from '../exchange/schema-validation.js';
import { isRecord } from '../model/expectations.js';
import type { Body } from '../model/inputs/body.js';
import type { Input } from '../model/inputs/input.js';
import { rulesOf } from '../policy/narrowing.js';
import { valueFor } from './violations.js';

async function convertedValue(
  value: unknown,
  { dto, list, validations, standardSchema, schema }: Input,
): Promise<unknown> {
  if (standardSchema) {
    const { value: parsed } = await standardSchema['~standard'].validate(value);
    const json: unknown = JSON.parse(
      JSON.stringify(parsed ?? null, (_name, member: unknown) =>
        typeof member === 'bigint' ? Number(member) : member,
      ),
    );
    // A schema that renames a member must not hide it from the narrowing.
    return isRecord(json) && isRecord(value) ? { ...value, ...json } : (json ?? value);
  }
  if (!dto) return value ?? schema.default;
  const convert = (item: unknown): unknown => asConverted(dto, item, validations[0]);
  return list && Array.isArray(value) ? value.map(convert) : convert(value ?? {});
}

/** The body as its classes convert and default it, under the names that clients send. */
async function convertedBody({ request }: Exchange, { inputs }: Body): Promise<unknown> {
  let body = request.body ?? {};
  for (const input of inputs) {
    const value = await convertedValue(valueFor(input, 'body', request), input);
    if (input.key === undefined) body = value ?? body;
    else body = { ...body, [input.key]: value };
  }
  return body;
}

export async function narrowingViolations(narrowing: JsonSchema, exchange: Exchange): Promise<Violation[]> {
  const { route } = exchange;
  return validatorOf(rulesOf(route, narrowing, exchange))(await convertedBody(exchange, route.body!));
}

/** Runs the application's pipes on a copy, since what they say of a body is clearer than what a narrowing would. */
export async function tryPipes({ route, request }: Exchange): Promise<void> {
  for (const input of route.body!.inputs) {
    let value: unknown = structuredClone(valueFor(input, 'body', request));
    if (input.open || input.list) continue;
    for (const pipe of input.pipes) value = await pipe.transform(value, input.argument!.metadata);
  }
}

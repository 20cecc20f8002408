import { jest } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { Expose, Transform } from 'class-transformer';
import { IsAlpha, IsArray, IsEnum, IsOptional, Matches } from 'class-validator';
import { JSONSchema, schemaOf, SchemaType } from 'nestjs-halyard';
import * as v from 'valibot';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { z } from 'zod';
import { mapSubschemas, notesIn } from '../wire/index.js';
import { withoutWording } from './versions/wording.js';

enum Priority {
  Low,
  VeryHigh = 5,
}
const NAMES = 'Values: 0 = Low, 5 = VeryHigh.';

/** Each message, with the values among the samples that its pattern takes. */
function messagesIn(schema, samples: string[], found = {}) {
  const { patternMessage } = notesIn(schema.description ?? '');
  if (patternMessage) found[patternMessage] = samples.filter((text) => new RegExp(schema.pattern, 'u').test(text));
  mapSubschemas(schema, (inner) => (messagesIn(inner, samples, found), inner));
  return found;
}
function inputOf(dto) {
  const schema = schemaOf(dto, { direction: 'input' });
  new Ajv2020({ strict: true, allowUnionTypes: true }).compile(schema);
  return schema.properties;
}

class Ticket {
  @Matches(/\d/, { message: '$property needs a digit' })
  @Matches(/[A-Z]/, { message: '$property needs a capital' })
  @JSONSchema({ description: 'On the label.' })
  code: string;

  @Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))
  @Matches(/^\d+$/, { message: 'Only digits' })
  trimmed: string;

  @IsArray() @Matches(/^\d+$/, { each: true, message: 'Only digits' }) list: string[];
  @IsOptional() @IsEnum(Priority) @Expose() priority?: Priority;
}
const zodTicket = z.object({
  code: z.string().regex(/\d/, 'code needs a digit').regex(/[A-Z]/, { message: 'code needs a capital' }).optional(),
  trimmed: z.string().trim().regex(/^\d+$/, 'Only digits'),
  list: z.array(z.string().regex(/^\d+$/, { error: 'Only digits' })),
  priority: z.enum(Priority).nullable(),
});
class ZodTicket extends SchemaType(zodTicket) {}

describe.each([
  ['a class', Ticket],
  ['zod', ZodTicket],
])('the notes of %s', (_, dto) => {
  it('put each message beside its own pattern', () => {
    const { code, trimmed, list } = inputOf(dto);
    expect(messagesIn(code, ['1', 'A'])).toEqual({ 'code needs a digit': ['1'], 'code needs a capital': ['A'] });
    expect(messagesIn(trimmed, [' 1 ', 'A'])).toEqual({ 'Only digits': [' 1 '] });
    expect(messagesIn(list, ['1', 'A'])).toEqual({ 'Only digits': ['1'] });
  });

  it.each(['input', 'output'] as const)('name the numbers of an enum once, as mere wording, in the %s', (direction) => {
    const { priority } = schemaOf(dto, { direction }).properties;
    expect(JSON.stringify(priority).match(/Values[^"]*/g)).toEqual([NAMES]);
    expect(JSON.stringify(withoutWording(priority))).not.toContain('Values');
  });
});

it("reads Valibot's messages and enums", () => {
  const schema = v.object({ code: v.pipe(v.string(), v.regex(/^\d+$/, 'Only digits')), priority: v.enum(Priority) });
  const { code, priority } = inputOf(class Form extends SchemaType(toStandardJsonSchema(schema)) {});
  expect(messagesIn(code, ['1', 'A'])).toEqual({ 'Only digits': ['1'] });
  expect(priority.description).toBe(NAMES);
});

it('publishes no message that depends on the value, is a key, or comes from a function', () => {
  const translate = jest.fn(() => 'In some language');
  class Form {
    @Matches(/a/, { message: '$value is wrong' }) a: string;
    @Matches(/b/, { message: 'errors.code' }) b: string;
    @Matches(/c/, { message: translate }) c: string;
    @IsAlpha(undefined, { message: 'Only letters' }) d: string;
  }
  class ZodForm extends SchemaType(z.object({ a: z.string().regex(/a/, { error: () => translate() }) })) {}
  expect(JSON.stringify([inputOf(Form), inputOf(ZodForm)])).not.toContain('does not match');
  expect(translate).not.toHaveBeenCalled();
});

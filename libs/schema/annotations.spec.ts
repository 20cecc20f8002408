import { PartialType } from '@nestjs/mapped-types';
import { ApiProperty } from '@nestjs/swagger';
import { Expose, Type } from 'class-transformer';
import * as v from 'class-validator';
import { JSONSchema as Original, targetConstructorToSchema } from 'class-validator-jsonschema';
import { compile, STRICT } from '../../test/support/pipe-oracle.js';
import { JSONSchema } from './annotations.js';
import type { Class } from './class.js';
import { inputFields, inputSchema, openSchema } from './input/index.js';

function schemaOf(dto: Class) {
  const schema = inputSchema(dto, { validations: [STRICT] });
  compile(schema);
  return schema;
}

@JSONSchema({ title: 'A parcel', description: 'Goes by post.', additionalProperties: false })
class Parcel {
  @JSONSchema({
    title: 'Weight',
    example: 2,
    minimum: 0,
    exclusiveMinimum: true as never,
    format: 'double',
    'x-unit': 'kg',
  })
  @v.IsOptional()
  @v.IsNumber()
  weight?: number;

  @Original({ description: 'Who brings it.', maxLength: 20, nullable: true })
  @v.ValidateIf((parcel) => parcel.weight > 1)
  @v.IsString()
  carrier?: string;

  @ApiProperty({ description: 'The day.', format: 'date', maxLength: 1, examples: { first: { value: '2031-07-09' } } })
  @Expose({ name: 'sent_on' })
  @v.IsDateString()
  sentOn!: string;
}

describe('annotations on input', () => {
  it('come out as strict draft 2020-12, and only @JSONSchema tightens', () => {
    expect(schemaOf(Parcel)).toMatchObject({
      title: 'A parcel',
      description: 'Goes by post.',
      additionalProperties: false,
    });
    expect(schemaOf(Parcel).properties).toEqual({
      weight: { title: 'Weight', examples: [2], type: ['number', 'null'], exclusiveMinimum: 0 },
      carrier: {
        description: expect.stringMatching(/^Who brings it.\n\n.*@ValidateIf/),
        type: 'string',
        maxLength: 20,
      },
      sent_on: { description: 'The day.', examples: ['2031-07-09'], type: 'string', pattern: expect.any(String) },
    });
    expect(inputFields(Parcel).at(-1)?.widget).toBe('date');
  });

  it('survive a mapped type, and reach class-validator-jsonschema too', () => {
    expect(schemaOf(PartialType(Parcel)).properties?.weight).toEqual(schemaOf(Parcel).properties?.weight);
    expect(targetConstructorToSchema(Parcel).properties?.weight).toMatchObject({ title: 'Weight' });
  });

  it('can be a function, also on a recursive property', () => {
    class Folder {
      @JSONSchema((schema) => ({ ...schema, maxItems: 3 }))
      @v.ValidateNested({ each: true })
      @Type(() => Folder)
      folders!: Folder[];
    }
    expect(schemaOf(Folder).properties?.folders).toEqual({
      type: 'array',
      maxItems: 3,
      items: { $ref: '#/$defs/Folder' },
    });
  });

  it("are read from swagger's plugin, but a default from the instance", () => {
    class Ticket {
      @v.IsNumber() luck: number = Math.random();
      static _OPENAPI_METADATA_FACTORY() {
        return { luck: { required: true, type: () => Number, description: 'From a comment.', default: Math.random() } };
      }
    }
    expect(schemaOf(Ticket).properties).toEqual({ luck: { type: 'number', description: 'From a comment.' } });
  });

  it('are all that an open schema has', () => {
    expect(openSchema(Parcel)).toEqual({
      title: 'A parcel',
      description: 'Goes by post.',
      type: 'object',
      properties: {
        weight: { title: 'Weight', examples: [2] },
        carrier: { description: 'Who brings it.' },
        sent_on: { description: 'The day.', examples: ['2031-07-09'] },
      },
    });
  });
});

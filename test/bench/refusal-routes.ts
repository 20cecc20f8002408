import { Body, Controller, Get, ParseArrayPipe, Post, Query } from '@nestjs/common';
import { Type } from 'class-transformer';
import {
  Allow,
  ArrayUnique,
  IsEmail,
  IsInt,
  IsOptional,
  IsString,
  Length,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';
import { Action, Hal, Related, Returns } from 'nestjs-halyard';
import { z } from 'zod';

export const FORM = 'application/x-www-form-urlencoded';
export const XML = 'application/xml';

class Row {
  @IsInt() n!: number;
}

/** An empty object breaks twenty of its rules. */
class Address {
  @IsString() @Length(1, 9) a!: string;
  @IsString() @Length(1, 9) b!: string;
  @IsString() @Length(1, 9) c!: string;
  @IsString() @Length(1, 9) d!: string;
  @IsInt() @Min(0) @Max(9) e!: number;
  @IsInt() @Min(0) @Max(9) f!: number;
  @IsInt() @Min(0) @Max(9) g!: number;
  @IsInt() @Min(0) @Max(9) h!: number;
}

class PipedAddress extends Address {}

class Crate {
  @IsInt() id!: number;
}

class Load {
  @IsInt() id!: number;
  @IsOptional() @Allow() data?: unknown;
  @IsOptional() @IsEmail() email?: string;
  @IsOptional() @IsInt({ each: true }) numbers?: number[];
  @IsOptional() @IsEmail({}, { each: true }) emails?: string[];
  @IsOptional() @ArrayUnique() unique?: string[];
  @IsOptional() @IsInt({ each: true }) @Related('crates', () => Crate) crateIds?: number[];
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Row) rows?: Row[];
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Row) byName?: Map<string, Row>;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Address) addresses?: Address[];

  @IsOptional()
  @ValidateNested({ each: true })
  @Type(() => Row, { discriminator: { property: 'kind', subTypes: [{ name: 'row', value: Row }] } })
  kinds?: Row[];
}

const NAMES = [...'abcdefgh'];

const parsed = z.strictObject({
  numbers: z.array(z.int()).optional(),
  addresses: z.array(z.object(Object.fromEntries(NAMES.map((name) => [name, z.string()])))).optional(),
});

const closed = { type: 'object', additionalProperties: false } as const;
const stated = {
  type: 'object' as const,
  required: ['id'],
  properties: {
    numbers: { items: { type: 'integer' as const } },
    unique: { uniqueItems: true },
    some: { contains: { const: 1 } },
    addresses: { items: { required: NAMES } },
    byName: { additionalProperties: closed },
    data: { anyOf: [closed, { ...closed, required: ['id'] }] },
  },
};

@Hal(Crate)
@Controller('crates')
export class Crates {
  @Get(':id') one() {
    return { id: 1 };
  }
}

@Hal()
@Controller()
export class Loads {
  @Post('class')
  @Returns('raw')
  @Action({ contentType: [FORM, XML], files: { file: { required: false } } })
  byClass(@Body() _load: Load) {}

  @Post('narrowed')
  @Returns('raw')
  @Action({ narrow: () => ({ properties: { id: { maximum: 5 }, numbers: { items: { maximum: 5 } } } }) })
  narrowed(@Body() _load: Load) {}

  @Post('list') @Returns('raw') @Action({ body: [Address] }) list(@Body() _addresses: Address[]) {}

  @Post('array-pipe')
  @Returns('raw')
  arrayPipe(@Body(new ParseArrayPipe({ items: PipedAddress, stopAtFirstError: false })) _addresses: Address[]) {}

  @Post('zod') @Returns('raw') zod(@Body({ schema: parsed }) _load: unknown) {}

  @Post('stated') @Returns('raw') @Action({ body: stated }) stated(@Body() _load: unknown) {}

  @Post('query') @Returns('raw') query(@Query() _load: Load) {}
}

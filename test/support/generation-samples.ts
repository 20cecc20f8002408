// Declarations whose schemas test/server/generation.spec.ts records. Add samples, and change none: a changed one would
// look like a changed generator.
import * as nest from '@nestjs/common';
import { Body, Controller, Get, Post, Put, Query } from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as rules from 'class-validator';
import { IsDate, IsInt, IsOptional, IsString, Length, Validate, ValidateIf, ValidateNested } from 'class-validator';
import { Embedded, Hal, JSONSchema, Page, PageQuery, Related, Returns, Term } from 'nestjs-halyard';
import { classWith } from './pipe-oracle.js';
import { RULE_EXAMPLES } from './rule-examples.js';

class Knot {
  @IsString() name: string;
}
class Splice {
  @IsInt() tucks: number;
}
class Rope {
  @IsOptional() @ValidateNested() @Type(() => Rope) tail?: Rope;
}
class Seemly {
  validate = () => true;
}

const one = (type: unknown, ...decorators: any[]) => classWith({ value: { type, decorators } } as any);
const subTypes = [
  { name: 'knot', value: Knot },
  { name: 'splice', value: Splice },
];

const ofRules = Object.entries(RULE_EXAMPLES).flatMap(([name, examples]) =>
  examples.map(([args]) => {
    const shown = JSON.stringify(args, (_, each) => (each instanceof RegExp ? String(each) : each)).slice(1, -1);
    return [`@${name}(${shown})`, one(Object, (rules as any)[name](...args))] as const;
  }),
);

/** None has an author's description, so each that its input schema has is the generator's. */
export const CLASSES = {
  ...Object.fromEntries(ofRules),
  optional: one(String, IsOptional(), IsString()),
  each: one(Array, IsInt({ each: true })),
  date: one(
    Date,
    IsDate(),
    Type(() => Date),
  ),
  converted: one(
    Number,
    IsInt(),
    Type(() => Number),
  ),
  renamed: one(String, IsString(), Expose({ name: 'other' })),
  excluded: one(String, IsString(), Exclude()),
  nested: one(
    Knot,
    ValidateNested(),
    Type(() => Knot),
  ),
  'nested list': one(
    Array,
    ValidateNested({ each: true }),
    Type(() => Knot),
  ),
  recursive: Rope,
  discriminated: one(
    Object,
    ValidateNested(),
    Type(() => Object, { discriminator: { property: 'kind', subTypes } }),
  ),
  'typed by the object': one(
    Object,
    ValidateNested(),
    Type((it) => (it?.object.tucks ? Splice : Knot)),
  ),
  trimmed: one(
    String,
    Length(1, 9),
    Transform(({ value }) => value.trim()),
  ),
  transformed: one(
    String,
    Length(1, 9),
    Transform(({ value }) => value.repeat(2)),
  ),
  'under a known condition': one(
    String,
    IsString(),
    ValidateIf((_, value) => value !== ''),
  ),
  'under another condition': one(
    String,
    IsString(),
    ValidateIf((it) => it.other),
  ),
  'with a custom rule': one(String, Validate(Seemly)),
  tightened: one(Number, IsInt(), JSONSchema({ maximum: 9 })),
  'with a default': classWith({ value: { type: Number, decorators: [IsInt()], initial: () => 3 } }),
  'with no rules': class Bare {},
};

class Maker {
  @IsInt() id: number;
}
@Term('https://schema.org/Product')
class Sail {
  @IsInt() id: number;
  @IsDate() @Term('https://schema.org/productionDate') made: Date;
  @IsInt() @Related('maker', () => Maker) makerId: number;
  @IsOptional() @Embedded(() => Maker) mender?: Maker;
}
class NewSail {
  @IsString() cloth: string;
  @IsInt() @Related('maker', () => Maker) makerId: number;
}
class SailChange {
  @IsInt() makerId: number = 1;
  @IsString() reason: string = 'wear';
}

@Hal(Maker)
@Controller('makers')
class Makers {
  @Get(':id') findOne() {}

  @Get() findAll(
    @Query('int', nest.ParseIntPipe) _int: number,
    @Query('float', nest.ParseFloatPipe) _float: number,
    @Query('flag', new nest.DefaultValuePipe(true), nest.ParseBoolPipe) _flag: boolean,
    @Query('uuid', new nest.ParseUUIDPipe({ version: '4' })) _uuid: string,
    @Query('cut', new nest.ParseEnumPipe({ Radial: 'radial' })) _cut: string,
    @Query('since', new nest.ParseDatePipe()) _since: Date,
    @Query('ids', new nest.ParseArrayPipe({ items: Number })) _ids: number[],
  ) {}
}

@Hal(Sail)
@Controller('sails')
class Sails {
  @Get() findAll(@Query() query: PageQuery): Page<Sail> {
    return new Page([], { ...query, total: 0 });
  }
  @Get(':id') findOne() {}
  @Post() create(@Body() _sail: NewSail) {}
  @Put(':id') update(@Body() _sail: NewSail) {}
  @nest.Patch(':id/mend') mend(@Body() _change: SailChange) {}
  @Post(':id/reef') @Returns(Knot) reef(@Body('turns', nest.ParseIntPipe) _turns: number) {}
}

export const CONTROLLERS = [Makers, Sails];

import { Body, Controller, Delete, Get, Param, Post, Put, type Type } from '@nestjs/common';
import { IsBoolean, IsEmail, IsIn, IsInt, IsOptional, IsString, MaxLength, Min } from 'class-validator';
import { Hal } from 'nestjs-halyard';

function named<T extends Type>(name: string, type: T): T {
  return Object.defineProperty(type, 'name', { value: name });
}

/** A controller of five routes, with a resource and a body class of its own. */
function crudController(index: number, isHal: boolean): Type {
  class Edit {
    @IsString() @MaxLength(50 + index) name!: string;
    @IsOptional() @IsEmail() contact?: string;
    @IsIn(['small', 'large']) size!: string;
    @IsInt() @Min(0) count!: number;
    @IsBoolean() active!: boolean;
  }
  class Thing extends Edit {
    @IsInt() id!: number;
    @IsString() code!: string;
  }
  named(`Thing${index}Edit`, Edit);

  @(isHal ? Hal(named(`Thing${index}`, Thing)) : () => undefined)
  @Controller(`api/things${index}`)
  class ThingsController {
    @Get() findAll() {}
    @Get(':id') findOne(@Param('id') _id: string) {}
    @Post() create(@Body() _body: Edit) {}
    @Put(':id') update(@Param('id') _id: string, @Body() _body: Edit) {}
    @Delete(':id') remove(@Param('id') _id: string) {}
  }
  return named(`Things${index}Controller`, ThingsController);
}

export const ballast = (resources: number, isHal: boolean): Type[] =>
  Array.from({ length: resources }, (_, index) => crudController(index, isHal));

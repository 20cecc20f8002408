import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsDate, IsInt, IsString, Matches, ValidateNested } from 'class-validator';
import { Action, Hal, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';
import { halyard } from '../support/command.js';
import { start } from '../support/start.js';

class Dish {
  @IsInt() id!: number;
}
class Heat {
  @IsString() kind!: string;
}
class Oven extends Heat {
  @IsInt() degrees!: number;
}
const discriminator = { property: 'kind', subTypes: [{ name: 'oven', value: Oven }] };
class Baking {
  @IsDate() @Type(() => Date) at!: Date;
  @Matches(/^[^<]*$/) note!: string;
  @ValidateNested() @Type(() => Heat, { discriminator, keepDiscriminatorProperty: true }) heat!: Heat;
}
class Weighing extends SchemaType(z.object({ grains: z.bigint() })) {}

@Hal(Dish)
@Controller('dishes')
class Dishes {
  @Get(':id') findOne(@Query('lang') _lang?: string) {}
  @Post(':id/bake') bake(@Body() _baking: Baking) {}
  @Post(':id/weigh') weigh(@Body() _weighing: Weighing) {}
  @Post(':id/notes') @Action({ contentType: 'text/plain' }) note(@Body() _text: string) {}
}

it('types an input as what the client takes for it', async () => {
  const { stdout } = await halyard('types', (await start('express', { controllers: [Dishes] })).origin);

  expect(stdout).toMatch(/\bat: string \| Date;/);
  expect(stdout).toMatch(/\bnote: string;/);
  expect(stdout).toMatch(/\bgrains: string \| bigint;/);
  expect(stdout).toMatch(/\bnote: \{.* body: string \| Blob/);
  expect(stdout).toMatch(/\bdishes: \{.* variables: halyard\.Variables/);
  expect([stdout.includes('kind: "oven"'), stdout.includes('kind: string')]).toEqual([true, false]);
});

import { Body, Controller, Get, ParseArrayPipe, Post, type Type } from '@nestjs/common';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { type } from 'arktype';
import { Expose, Type as Nested } from 'class-transformer';
import { IsInt, IsString, ValidateNested } from 'class-validator';
import { Action, Collection, Hal, Related, Returns, Revision, schemaOf, SchemaType } from 'nestjs-halyard';
import * as v from 'valibot';
import { z } from 'zod';
import { problemsOf } from '../../support/findings.js';
import { serving } from '../../support/serving.js';
import { start } from '../../support/start.js';

const schema = z.object({ id: z.int(), name: z.string() });
class Pot extends SchemaType(schema) {}
class Lid {
  @IsInt() size!: number;
}

function taking(dto: unknown, hal = true): Type {
  @Controller('pots')
  class Pots {
    @Post() create(@Body() _body: object) {}
  }
  Reflect.defineMetadata('design:paramtypes', [dto], Pots.prototype, 'create');
  if (hal) Hal()(Pots);
  return Pots;
}

const problemsWith = (...controllers: Type[]) => problemsOf({ controllers });

describe.each<[string, any]>([
  ['zod', schema],
  ['ArkType', type({ id: 'number' })],
])('a bare %s schema', (_library, bare) => {
  const LINE = 'Write class Dto extends SchemaType(schema) {}, and';

  it('in @Hal stops start-up with the line to write', async () => {
    const message = await problemsWith(serving(bare, 'pots'));
    expect([message.includes(`${LINE} @Hal(Dto).`), message.includes('cycle')]).toEqual([true, false]);
  });

  it('does so wherever else a class is wanted', async () => {
    class Shelf {
      @IsInt() id!: number;
      @IsInt() @Related('pot', () => bare) potId!: number;
    }
    @Hal(Shelf)
    @Controller('shelves')
    class Shelves {
      @Get() @Collection({ meta: bare }) findAll() {}
      @Get(':id') findOne() {}
      @Post() @Returns([bare]) @Action({ body: bare }) create() {}
    }
    const message = await problemsWith(Shelves);
    for (const use of ['@Returns(Dto)', '{ body: Dto }', '{ meta: Dto }', '() => Dto'])
      expect(message).toContain(`${LINE} ${use}.`);
    expect(() => schemaOf(bare, { direction: 'input' })).toThrow('extends SchemaType(schema)');
  });
});

it.each<[string, Type]>([
  ['PartialType', PartialType(Pot)],
  ['PickType', PickType(Pot, ['name'])],
  ['OmitType', OmitType(Pot, ['name'])],
  ['IntersectionType', IntersectionType(Lid, Pot)],
  ['two of them', PartialType(OmitType(Pot, ['id']))],
  ["Swagger's PartialType", swagger.PartialType(Pot)],
])('stops on %s, which loses the schema', async (_name, Mapped) => {
  class PotEdit extends Mapped {}
  for (const controller of [taking(PotEdit), taking(PotEdit, false), serving(PotEdit, 'pots')])
    expect(await problemsWith(controller)).toContain('class PotEdit extends SchemaType(Pot.schema.partial()) {}');
});

it('takes a mapped type of a class that merely holds such an object', async () => {
  class Set {
    @IsString() name!: string;
    pot = new Pot();
  }
  class Named extends PickType(Set, ['name']) {}
  expect((await start('express', { controllers: [taking(Named)] })).logs.error).toEqual([]);
});

class WithRules extends SchemaType(schema) {
  @IsInt() size!: number;
}
class Holder {
  @ValidateNested() @Nested(() => Pot) pot!: Pot;
}
@Hal()
@Controller('pots')
class Listing {
  @Post() create(@Body(new ParseArrayPipe({ items: Pot })) _pots: Pot[]) {}
}

it.each<[string, Type]>([
  [
    "Made: its schema's output has no properties",
    serving(class Made extends SchemaType(schema.transform((pot) => pot)) {}, 'pots'),
  ],
  [
    'Bare: its schema cannot describe it, since it has no JSON Schema',
    taking(class Bare extends SchemaType(v.object({})) {}),
  ],
  [
    'Typo.revison: it has a decorator, but is not in the schema',
    serving(class Typo extends SchemaType(schema, { revison: Revision() } as never) {}, 'pots'),
  ],
  ["WithRules: only its schema validates it, so class-validator's rules would not run", taking(WithRules)],
  [
    'would not rename it there',
    taking(class Renamed extends SchemaType(schema, { name: Expose({ name: 'label' }) }) {}),
  ],
  ['Holder.pot: class-validator knows no rules of Pot', taking(Holder)],
  ['Remove the pipe, and write @Action({ body: [Pot] })', Listing],
])('stops with "%s"', async (text, controller) => {
  expect(await problemsWith(controller)).toContain(text);
});

it.each<[unknown[], string]>([
  [[undefined], 'An import cycle can leave it undefined.'],
  [[{ id: z.int() }], 'SchemaType takes a Standard Schema, such as z.object({ … })'],
  [[schema, { id: Revision }], 'Write one as in Revision().'],
  [[schema, { id: 'revision' }], "id has 'revision' as a decorator"],
])('refuses the arguments %j at once', (given, text) => {
  expect(() => (SchemaType as any)(...given)).toThrow(text);
});

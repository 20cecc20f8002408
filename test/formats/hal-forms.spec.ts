import { Body, Controller, Get, Post, ValidationPipe } from '@nestjs/common';
import { Exclude, Transform, Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDivisibleBy,
  IsEnum,
  IsIn,
  IsInt,
  IsOptional,
  IsString,
  Length,
  Matches,
  Min,
} from 'class-validator';
import { Action, Hal, Related } from 'nestjs-halyard';
import { openLibrary, STAFF } from '../support/library.js';
import { platforms, start, type Api } from '../support/start.js';

const accept = 'application/prs.hal-forms+json';

describe.each(platforms)('HAL-FORMS on %s', (platform) => {
  let api: Api;
  beforeAll(async () => (api = await openLibrary(platform)));

  it('is the HAL document with templates', async () => {
    const { _templates, ...rest } = (await api.get('/books/2', { accept })).json;
    expect(rest).toEqual((await api.get('/books/2')).json);
    expect(_templates).toEqual({
      lend: {
        title: 'Lend',
        method: 'POST',
        target: `${api.origin}/books/2/lend`,
        contentType: 'application/json',
        properties: [{ name: 'copies', required: true, type: 'number', value: '1', min: 1, max: 1, step: 1 }],
      },
    });
  });

  it('draws rules, defaults, widgets and choices', async () => {
    const [name, type, authorId, signed, blurb] = (await api.get('/books', { accept, ...STAFF })).json._templates.create
      .properties;
    expect(name).toMatchObject({ name: 'name', prompt: 'Title', required: true, type: 'text', maxLength: 80 });
    expect([' a ', '  '].map((text) => new RegExp(`^(?:${name.regex})$`).test(text))).toEqual([true, false]);
    expect(type.options).toMatchObject({
      inline: [{ value: 'novel' }, { value: 'poetry' }],
      selectedValues: ['novel'],
      maxItems: 1,
    });
    expect(authorId.options).toMatchObject({
      link: { href: `${api.origin}/authors` },
      promptField: 'name',
      valueField: 'id',
      minItems: 1,
    });
    expect(signed.type).toBeUndefined();
    expect(signed.options.inline).toEqual([
      { prompt: 'Yes', value: 'true' },
      { prompt: 'No', value: 'false' },
    ]);
    expect(blurb).toEqual({ name: 'blurb', type: 'textarea' });
  });

  it('gives the search as a GET template', async () => {
    const { search } = (await api.get('/books', { accept })).json._templates;
    expect(search).toMatchObject({
      method: 'GET',
      target: `${api.origin}/books`,
      properties: [{ name: 'page' }, { name: 'size', max: 1000 }],
    });
  });

  it('names JSON for a PATCH', async () => {
    expect((await api.get('/books/1', { accept, ...STAFF })).json._templates.update.contentType).toBe(
      'application/json',
    );
  });

  it("prompts in the caller's language", async () => {
    const words = { Title: 'Titel', Yes: 'Ja', No: 'Nein' } as Record<string, string>;
    const library = await openLibrary(platform, {
      languages: ['en', 'de'],
      translate: (text, { language }) => (language === 'de' ? words[text] : text),
    });
    const { json } = await library.get('/books', { accept, 'accept-language': 'de', ...STAFF });
    const [name, , , signed] = json._templates.create.properties;
    expect([name, ...signed.options.inline].map(({ prompt }) => prompt)).toEqual(['Titel', 'Ja', 'Nein']);
  });

  it('answers as HAL where there is no template', async () => {
    const { type, json } = await api.get('/books/3', { accept });
    expect([type, json._templates]).toEqual(['application/hal+json', undefined]);
  });
});

enum Strength {
  Weak,
  Strong,
}
enum Size {
  Small = 1,
  Large,
}

class Supplier {
  @IsInt() id!: number;
  @IsString() @Exclude() name!: string;
  @IsOptional() @IsString() title?: string;
  @IsString() country!: string;
  @IsString() companyName!: string;
}
class Table {
  @IsInt() id!: number;
  @IsString() state!: string;
}
class Waiter {
  @IsInt() @Exclude() id!: number;
  @IsString() name!: string;
}
class Pot {
  @IsInt() id!: number;
}

class Brew {
  @IsEnum(Strength) strength!: Strength;
  @IsArray() @IsEnum(Size, { each: true }) sizes!: Size[];
  @IsOptional() @IsArray() @IsEnum(Strength, { each: true }) refills?: Strength[];
  @IsBoolean() milk: boolean = false;
  @IsBoolean() sugar!: boolean;
  @IsIn(['a', 'b', 'c']) shelf!: string;
  @IsOptional() @IsString() cup?: string;
  @IsInt() @Related('supplier', () => Supplier) supplierId!: number;
  @IsInt() @Related('backup', () => Supplier) backupId!: number;
  @IsInt() @Related('table', () => Table) tableId!: number;
  @IsInt() @Related('waiter', () => Waiter) waiterId!: number;
  @IsString() @Length(2, 5) @Matches(/^.{2,5}$/u) label!: string;
  @IsString() @Length(2, 5) @Matches(/^[a-z-]+$/) slug!: string;
  @IsInt() @Min(1) @IsDivisibleBy(5) grams!: number;
}
class Pour {
  @IsInt() cups!: number;
}
class PourAsText {
  @Type(() => Number) @IsInt() cups!: number;
  @Transform(({ value }) => (value === 'true' ? true : value === 'false' ? false : value)) @IsBoolean() milk!: boolean;
}

function listing(dto: new () => object, path: string) {
  @Hal(dto, { key: 'id' })
  @Controller(path)
  class Listing {
    @Get() findAll() {
      return [];
    }
    @Get(':id') findOne() {}
  }
  return Listing;
}

describe.each(platforms)('the fields of a template on %s', (platform) => {
  let api: Api;
  let templates: any;
  let fields: any;
  const received: object[] = [];

  @Hal(Pot)
  @Controller('pots')
  class Pots {
    @Get(':id') findOne() {
      return { id: 1 };
    }

    @Post(':id/brew')
    @Action({
      payload: () => ({ sugar: false, sizes: [Size.Large], tableId: 4 }),
      narrow: () => ({
        properties: {
          shelf: {
            oneOf: [
              { const: 'b', title: 'Bottom' },
              { const: 'a', title: 'Above' },
              { const: 'z', title: 'None' },
            ],
          },
          cup: { anyOf: [{ const: 'mug', title: 'A mug' }, { enum: ['glass', ''] }, { type: 'null' }] },
          backupId: { enum: [7] },
        },
      }),
    })
    brew(@Body() _brew: Brew) {}

    @Post(':id/pour') @Action({ contentType: 'application/x-www-form-urlencoded' }) pour(@Body() _pour: Pour) {}
    @Post(':id/serve') serve(@Body() pour: PourAsText) {
      received.push({ ...pour });
    }
  }

  beforeAll(async () => {
    api = await start(platform, {
      controllers: [Pots, listing(Supplier, 'suppliers'), listing(Table, 'tables'), listing(Waiter, 'waiters')],
      hal: { formats: ['hal-forms'] },
      prepare: (app) => app.useGlobalPipes(new ValidationPipe({ transform: true })),
    });
    templates = (await api.get('/pots/1', { accept })).json._templates;
    fields = Object.fromEntries(templates.brew.properties.map((property: any) => [property.name, property]));
  });

  it('names the numbers of an enum, as text unless a list can keep them', () => {
    const strengths = [
      { prompt: 'Weak', value: '0' },
      { prompt: 'Strong', value: '1' },
    ];
    expect(fields.strength.options).toEqual({ inline: strengths, minItems: 1, maxItems: 1, selectedValues: [] });
    expect(fields.refills.options).toEqual({ inline: strengths });
    expect(fields.sizes.options).toEqual({
      inline: [
        { prompt: 'Small', value: 1 },
        { prompt: 'Large', value: 2 },
      ],
      selectedValues: [2],
    });
  });

  it('selects a suggested boolean, and leaves a default to the server', () => {
    expect([fields.sugar.options.selectedValues, fields.milk.options.selectedValues]).toEqual([['false'], undefined]);
  });

  it('makes a choice of titled constants, less those that the class refuses', () => {
    expect(fields.shelf.options.inline).toEqual([
      { prompt: 'Bottom', value: 'b' },
      { prompt: 'Above', value: 'a' },
    ]);
    expect(fields.cup.options.inline).toEqual([
      { prompt: 'A mug', value: 'mug' },
      { prompt: 'glass', value: 'glass' },
      '',
    ]);
  });

  it('prompts with a name that each linked item shows, or else with its key', () => {
    expect(fields.supplierId.options).toMatchObject({ promptField: 'companyName', valueField: 'id' });
    expect(fields.tableId.options).toMatchObject({ promptField: 'id', valueField: 'id', selectedValues: ['4'] });
  });

  it('links to no collection that offers too much, or hides its keys', () => {
    expect(fields.backupId.options.link).toBeUndefined();
    expect(fields.backupId.options.inline).toEqual([{ prompt: '7', value: '7' }]);
    expect(fields.waiterId).toEqual({ name: 'waiterId', required: true, type: 'number', step: 1 });
  });

  it('leaves room for characters of two UTF-16 units, where there can be any', () => {
    expect(fields.label).toMatchObject({ minLength: 2, maxLength: 10 });
    expect(fields.slug).toMatchObject({ minLength: 2, maxLength: 5 });
    expect(['Tea 🍵', 'Teapot'].map((text) => new RegExp(fields.label.regex).test(text))).toEqual([true, false]);
  });

  it('keeps the choices of a property that has a transform', () => {
    expect(templates.serve.properties[1].options.inline.map(({ prompt }: any) => prompt)).toEqual(['Yes', 'No']);
  });

  it('starts its steps at a value that the server takes', () => {
    expect(fields.grams).toMatchObject({ min: 5, step: 5 });
  });

  it('names JSON for an action that also reads forms', async () => {
    expect(templates.pour.contentType).toBe('application/json');
    expect((await api.call('POST', templates.pour.target, { cups: 2 }, { accept })).status).toBe(204);
  });

  it('takes text for a number or a boolean only where the class converts it', async () => {
    expect((await api.call('POST', templates.pour.target, { cups: '2' }, { accept })).status).toBe(400);
    await api.call('POST', templates.serve.target, { cups: '2', milk: 'false' }, { accept });
    expect(received).toEqual([{ cups: 2, milk: false }]);
  });
});

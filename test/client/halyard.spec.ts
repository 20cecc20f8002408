import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Expose, Type } from 'class-transformer';
import { IsArray, IsEmail, IsInt, IsOptional, IsString, MaxLength, Min, ValidateNested } from 'class-validator';
import { Action, Hal, Page, PageQuery, Returns, Revision } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { platforms, start } from '../support/start.js';

class Crate {
  @IsInt() @Min(1) count: number;
}
class Cargo {
  @IsString() note: string;
  @IsArray() @IsString({ each: true }) tags: string[];
  @IsArray() @ValidateNested() @Type(() => Crate) crates: Crate[];
}
class Receipt {
  @Expose() received: unknown;
}
class BoatEdit {
  @IsString() @MaxLength(5) name: string;
  @IsOptional() @IsEmail() email?: string;
}
class Boat extends BoatEdit {
  @IsInt() id: number;
  @IsInt() @Revision() revision: number;
}
class BoatQuery extends PageQuery {
  @IsOptional() @IsString() @Expose({ name: 'name-has' }) part?: string;
}

@Hal(Boat)
@Controller('boats')
class BoatsController {
  private readonly boats = ['Ada', 'Adele', 'Bea', 'Adria'].map((name, id) => ({ id, name, revision: 1 }));

  @Get() findAll(@Query() { page, size, part = '' }: BoatQuery) {
    const found = this.boats.filter(({ name }) => name.includes(part));
    return new Page(found.slice((page - 1) * size, page * size), { page, size, total: found.length });
  }
  @Post() create(@Body() boat: BoatEdit) {
    return this.boats[this.boats.push({ ...boat, id: this.boats.length, revision: 1 }) - 1];
  }
  @Get(':id') findOne(@Param('id') id: string) {
    return this.boats[Number(id)];
  }
  @Put(':id') update(@Param('id') id: string, @Body() edit: BoatEdit) {
    return Object.assign(this.findOne(id), edit, { revision: this.findOne(id).revision + 1 });
  }
  @Delete(':id') remove() {}

  @Post(':id/form')
  @Action({ contentType: 'application/x-www-form-urlencoded' })
  @Returns(Receipt)
  form(@Body() cargo: Cargo) {
    return { received: cargo };
  }
  @Post(':id/xml')
  @Action({ contentType: 'application/xml' })
  @Returns(Receipt)
  xml(@Body() cargo: Cargo) {
    return { received: cargo };
  }
  @Post(':id/multipart')
  @Action({ contentType: 'multipart/form-data' })
  @Returns(Receipt)
  multipart(@Body() cargo: Cargo) {
    return { received: cargo };
  }
}

describe.each(platforms)('the client, on a Halyard server on %s', (platform) => {
  async function openBoats() {
    const hal = { requireIfMatch: true };
    const { origin } = await start(platform, {
      hal,
      controllers: [BoatsController],
      prepare: (app) => app.setGlobalPrefix('api'),
    });
    return (await createClient(`${origin}/api`, { validateResponses: true }).root()).follow('boats');
  }

  it('searches, and keeps the filter across pages', async () => {
    const names = [];
    const found = await (await openBoats()).follow('search', { 'name-has': 'Ad', size: 2 });
    for await (const { data } of found.items()) names.push(data.name);
    expect(names).toEqual(['Ada', 'Adele', 'Adria']);
  });

  it('sends the tags that the server requires, and no others', async () => {
    const boats = await openBoats();
    const [listed] = boats.embedded('item');
    const created = await boats.submit('create', { name: 'Cleo' });
    expect(await (await created.submit('update', { name: 'Dora' })).submit('remove')).toBeUndefined();
    await listed.submit('update', { name: 'Eve' });
    await expect(listed.submit('remove')).rejects.toMatchObject({ status: 412 });
  });

  it('lets through what the server accepts and its schema does not', async () => {
    const [boat] = (await openBoats()).embedded('item');
    const edit = { name: '❤️❤️❤️❤️❤️', email: 'josé@exämple.com' };
    expect((await boat.submit('update', { ...(boat.document as object), ...edit })).data).toMatchObject(edit);
  });

  it('points at the same fields as the server', async () => {
    const [boat] = (await openBoats()).embedded('item');
    const body = { name: 'Too long', email: 'none', colour: 'red' };
    const { errors } = await boat.submit('update', body, { validate: false }).catch((error) => error);
    for (const found of [errors, await boat.validate('update', body)]) {
      expect(found.map(({ pointer }) => pointer).sort()).toEqual(['#/colour', '#/email', '#/name']);
    }
  });

  it.each(['form', 'xml', 'multipart'])('writes a body as %s that the server reads back the same', async (rel) => {
    const [boat] = (await openBoats()).embedded('item');
    const cargo = { note: '<é> & "5"', tags: ['alone'], crates: [{ count: 1 }, { count: 2 }] };
    expect((await boat.submit(rel, cargo)).data.received).toEqual(cargo);
  });
});

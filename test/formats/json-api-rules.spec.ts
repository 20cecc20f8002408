import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsInt, IsObject, IsOptional, IsString, Min, ValidateNested } from 'class-validator';
import { Action, Embedded, Hal, Related, Returns, Self } from 'nestjs-halyard';
import { platforms, start, type Api } from '../support/start.js';

const TYPE = 'application/vnd.api+json';

class Person {
  @IsInt() id!: number;
}
class Size {
  @IsInt() @Min(1) width!: number;
}
class Crate {
  @IsInt() id!: number;
  @IsInt() @Related('packer', () => Person) packerId!: number;
  @Embedded(() => Person) owner!: Person;
  @Embedded(() => Person) inspector!: Person;
  @IsOptional() @IsString() $note?: string;
}
class CrateChange {
  @IsOptional() @ValidateNested() @Type(() => Size) size?: Size;
  @IsOptional() @IsObject() extras?: object;
}

const crate = { id: 1, packerId: 1, owner: { id: 2 }, inspector: { id: 9 } };
let received: unknown;

@Hal(Person)
@Controller('people')
class People {
  @Get(':id') @Self<Person>({ allow: ({ resource }) => resource.id !== 9 }) findOne(@Param('id') id: string) {
    return { id: Number(id) };
  }
}

@Hal(Crate)
@Controller('crates')
class Crates {
  @Get() findAll(@Query('label') _label?: string) {
    return [crate];
  }
  @Get(':id') findOne() {
    return crate;
  }
  @Post() create(@Body() _body: CrateChange) {
    return crate;
  }
  @Patch(':id') update(@Body() body: CrateChange) {
    return ((received = body), crate);
  }
  @Post(':id/seal') @Action({ rel: 'https://example.com/seal' }) seal() {}
  @Delete(':id') remove() {}
}

describe.each(platforms)("JSON:API's rules on %s", (platform) => {
  let api: Api;
  beforeAll(async () => {
    api = await start(platform, { controllers: [Crates, People], hal: { formats: ['json-api'] } });
  });
  const headers = { accept: TYPE, 'content-type': TYPE };
  const patch = (more: object) =>
    api.call('PATCH', '/crates/1', { data: { type: 'crate', id: '1', ...more } }, headers);
  const linkage = (rel: string, id: string | null) => ({
    relationships: { [rel]: { data: id && { type: 'person', id } } },
  });

  it.each([
    ['packer', '1', 200],
    ['packer', '2', 403],
    ['packer', null, 403],
    ['owner', '2', 200],
    ['owner', '1', 403],
    ['owner', null, 403],
  ])('answers the unwritable %s set to %s with %i', async (rel, id, status) => {
    expect((await patch(linkage(rel, id))).status).toBe(status);
  });

  it('refuses a relationship that a creation cannot set', async () => {
    const create = (id: string | null) =>
      api.call('POST', '/crates', { data: { type: 'crate', ...linkage('owner', id) } }, headers);
    expect([(await create('2')).status, (await create(null)).status]).toEqual([403, 201]);
  });

  it('answers a right and a wrong guess at a hidden resource alike', async () => {
    const [right, wrong] = [await patch(linkage('inspector', '9')), await patch(linkage('inspector', '8'))];
    expect([right.status, right.text]).toEqual([403, wrong.text]);
    expect((await patch(linkage('inspector', null))).status).toBe(200);
  });

  it.each([
    ['label=a', 200],
    ['traceId=1', 200],
    ['hue=red', 400],
    ['hue[a]=red', 400],
    ['atomic:x=1', 400],
  ])('answers ?%s with %i', async (query, status) => {
    expect((await api.get(`/crates?${query}`, { accept: TYPE })).status).toBe(status);
  });

  it.each([
    ['POST', '/crates/1/seal', {}],
    ['POST', '/crates/1/seal', undefined],
    ['DELETE', '/crates/1', {}],
  ])('refuses a media type parameter on %s %s with %j', async (method, url, body) => {
    expect((await api.call(method, url, body, { 'content-type': `${TYPE}; v=2` })).status).toBe(415);
  });

  it('ignores @ members, except in a free-form value', async () => {
    const at = { '@note': 1 };
    const attributes = { ...at, size: { ...at, width: 2 }, extras: at };
    expect((await patch({ ...at, attributes, relationships: at, meta: at })).status).toBe(200);
    expect(received).toEqual({ size: { width: 2 }, extras: at });
  });

  it('points only at what was sent', async () => {
    const sourceOf = ({ json }: { json: any }) => json.errors[0].source;
    expect(sourceOf(await patch({ attributes: { size: {} } }))).toEqual({ pointer: '/data/attributes/size' });
    expect(sourceOf(await api.call('POST', '/crates', {}, headers))).toEqual({ pointer: '' });
    expect(sourceOf(await api.call('POST', '/crates', { size: {} }, { accept: TYPE }))).toEqual({ pointer: '/size' });
  });

  it("gives a rule's arguments in meta", async () => {
    const { errors } = (await patch({ attributes: { size: { width: 0 } } })).json;
    expect(errors).toMatchObject([
      { code: 'min', meta: { args: [1] }, source: { pointer: '/data/attributes/size/width' } },
    ]);
  });

  it('warns of rels and properties that are no member names', () => {
    expect(api.logs.warn.filter((line) => line.endsWith('[invalid-member-name]'))).toEqual([
      expect.stringMatching(/Crate\.\$note: "\$note"/),
      expect.stringMatching(/Crates\.seal: "https:\/\/example.com\/seal"/),
    ]);
  });
});

it.each(platforms)('on %s, has a relationship to a resource whose self answers for itself', async (platform) => {
  class Photo {
    @IsInt() id!: number;
  }
  class Album {
    @IsInt() id!: number;
    @IsInt() @Related('cover', () => Photo) coverId!: number;
  }
  @Hal(Photo)
  @Controller('photos')
  class Photos {
    @Get(':id') @Self() @Returns('raw') findOne() {}
  }
  @Hal(Album)
  @Controller('albums')
  class Albums {
    @Get(':id') findOne() {
      return { id: 1, coverId: 4 };
    }
  }
  const api = await start(platform, { controllers: [Photos, Albums], hal: { formats: ['json-api'] } });
  expect((await api.get('/albums/1', { accept: TYPE })).json.data.relationships).toEqual({
    cover: { data: { type: 'photo', id: '4' }, links: { related: { href: '/photos/4' } } },
  });
});

it('warns of a property that would be lost under meta', async () => {
  class Tally {
    @IsInt() links!: number;
  }
  @Hal()
  @Controller('tally')
  class Tallies {
    @Get() @Returns(Tally) read() {
      return { links: 3 };
    }
  }
  const { logs } = await start('express', { hal: { formats: ['json-api'] }, controllers: [Tallies] });
  expect(logs.warn).toEqual([expect.stringMatching(/Tally\.links: .*takes its place.*invalid-member-name/)]);
});

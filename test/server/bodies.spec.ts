import { gzipSync } from 'node:zlib';
import { Body, Controller, Delete, Get, Patch, Post, Put } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsArray, IsBoolean, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Action, Hal, Returns } from 'nestjs-halyard';
import { FORM, refusal, typed } from '../support/callers.js';
import { platforms, start, type Api } from '../support/start.js';

class Parcel {
  @IsInt() id!: number;
}

class Line {
  @IsString() sku!: string;
  @IsInt() quantity!: number;
}

class Contents {
  @IsOptional() @IsString() label?: string;
  @IsOptional() @IsInt() weight?: number;
  @IsOptional() @IsBoolean() fragile?: boolean;
  @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
}

const XML = typed('application/xml');

@Hal(Parcel)
@Controller('parcels')
class Parcels {
  @Get(':id') one() {
    return { id: 1 };
  }
  @Patch(':id') @Returns('raw') amend(@Body() body: Contents) {
    return body;
  }
  @Put(':id') @Returns('raw') @Action({ contentType: [XML['content-type'], FORM['content-type']] }) pack(
    @Body() body: Contents,
  ) {
    return body;
  }
  @Put(':id/note') @Returns('raw') @Action({ contentType: ['text/plain', 'text/csv'] }) note(@Body() text: string) {
    return { text };
  }
  @Put(':id/scan') @Returns('raw') @Action({ contentType: 'image/png' }) scan(@Body() bytes: Buffer) {
    return { hex: bytes.toString('hex') };
  }
  @Post(':id/send') send() {}
  @Delete(':id') remove() {}
}

const CAFE = { label: 'café €' };
const JSON_TEXT = JSON.stringify(CAFE);
const LINES = [
  { sku: '007', quantity: 1 },
  { sku: 'b', quantity: 2 },
];
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const windows1252 = (text: string) => Buffer.from(text.replace('€', '\x80'), 'latin1');

describe.each(platforms)('bodies on %s', (platform) => {
  let api: Api;
  beforeAll(async () => void (api = await start(platform, { controllers: [Parcels] })));
  const pack = (body: unknown, headers = {}) => api.call('PUT', '/parcels/1', body, headers);

  it.each<[string, unknown, object]>([
    ['HAL', JSON_TEXT, typed('application/hal+json')],
    ['JSON with a byte-order mark', `\ufeff${JSON_TEXT}`, {}],
    ['JSON with a charset, in capitals', JSON_TEXT, typed('Application/JSON; Charset="UTF-8"')],
    ['JSON in UTF-16', utf16(JSON_TEXT), typed('application/json; charset=utf-16')],
    ['JSON in Windows-1252', windows1252(JSON_TEXT), typed('application/json;charset=windows-1252')],
    ['gzipped JSON', gzipSync(JSON_TEXT), { 'content-encoding': 'gzip' }],
    ['a form', 'label=caf%C3%A9+%E2%82%AC', FORM],
    ['a form with a byte-order mark', '\ufefflabel=café €', FORM],
    ['a form in Windows-1252', 'label=caf%E9+%80', typed(`${FORM['content-type']}; charset=windows-1252`)],
    ['XML with a namespace and CDATA', '<p:a xmlns:p="urn:p"><p:label>caf&#233;<![CDATA[ €]]></p:label></p:a>', XML],
    ['XML in UTF-16', utf16('<a label="café €"/>'), XML],
    [
      'XML that names its encoding',
      windows1252('<?xml version="1.0" encoding="windows-1252"?><a label="café €"/>'),
      XML,
    ],
    ['gzipped XML', gzipSync('<a label="café €"/>'), typed('APPLICATION/XML', { 'content-encoding': 'gzip' })],
  ])('reads %s like clean JSON', async (_, body, headers) => expect((await pack(body, headers)).json).toEqual(CAFE));

  it.each<[string, object, object]>([
    ['label=5&weight=5&fragile=on', FORM, { label: '5', weight: 5, fragile: true }],
    ['label=&weight=&fragile=false', FORM, { label: '', fragile: false }],
    ['lines[0][sku]=007&lines[0][quantity]=1&lines[1][sku]=b&lines[1][quantity]=2', FORM, { lines: LINES }],
    ['<a weight="5"><fragile> true </fragile></a>', XML, { weight: 5, fragile: true }],
    ['<a><lines><sku>007</sku><quantity>1</quantity></lines></a>', XML, { lines: [LINES[0]] }],
    ['<a><lines sku="007" quantity="1"/><lines sku="b" quantity="2"/></a>', XML, { lines: LINES }],
    ['<a><lines><line sku="007" quantity="1"/><line sku="b" quantity="2"/></lines></a>', XML, { lines: LINES }],
    ['<a><lines>\n</lines></a>', XML, { lines: [] }],
  ])('converts %s by the schema', async (body, headers, read) =>
    expect((await pack(body, headers)).json).toEqual(read),
  );

  it.each<[string, object, string]>([
    ['weight=heavy&fragile=maybe', FORM, '400 #/weight #/fragile'],
    ['weight=9007199254740993', FORM, '400 #/weight'],
    ['weight=1&weight=2', FORM, '400 #/weight'],
    ['<a><lines sku="a" quantity="x"/></a>', XML, '400 #/lines/0/quantity'],
    ['{"weight":"5"}', {}, '400 #/weight'],
  ])('points at the fault in %s', async (body, headers, expected) =>
    expect(refusal(await pack(body, headers))).toBe(expected),
  );

  it.each<[unknown, object, number, RegExp]>([
    ['<!DOCTYPE a [<!ENTITY x "y">]><a/>', XML, 400, /DTD/],
    ['<a><label>&x;</label></a>', XML, 400, /entity/],
    ['<a><label></a>', XML, 400, /line 1/],
    [windows1252('<a label="café"/>'), XML, 400, /not valid utf-8/],
    ['label=caf%E9', FORM, 400, /not valid utf-8/],
    ['{}', typed('application/json; charset=klingon'), 415, /klingon/],
    ['{}', { 'content-encoding': 'rot13' }, 415, /rot13/],
    ['<a/>', { ...XML, 'content-encoding': 'gzip' }, 400, /cannot be read/],
  ])('names what is unreadable about %s', async (body, headers, status, cause) => {
    expect((await pack(body, headers)).json).toMatchObject({ status, detail: expect.stringMatching(cause) });
  });

  it('reads a merge patch on PATCH alone', async () => {
    const type = typed('application/merge-patch+json');
    expect((await api.call('PATCH', '/parcels/1', { label: null }, type)).json).toEqual({ label: null });
    expect((await pack({ label: null }, type)).status).toBe(415);
  });

  it.each(['application/xml', FORM['content-type'], 'text/plain', 'multipart/form-data; boundary=x', 'nonsense', ''])(
    'answers a body of type "%s" with 415 and what it reads',
    async (type) => {
      const { json, headers } = await api.call('PATCH', '/parcels/1', '{', typed(type));
      const read = 'application/json, application/hal+json, application/merge-patch+json';
      expect([json.status, headers.accept, headers['accept-patch']]).toEqual([415, read, read]);
    },
  );

  it('names the first declared type in the link', async () => {
    const { amend, pack } = (await api.get('/parcels/1')).json._links;
    expect([amend.content_type, pack.content_type]).toEqual([undefined, 'application/xml']);
  });

  it.each(['text/plain', 'text/csv'])('hands on %s as text', async (type) => {
    const note = async (body: unknown, as: string) =>
      (await api.call('PUT', '/parcels/1/note', body, typed(as))).json.text;
    expect([await note('\ufeffé', type), await note(windows1252('é'), `${type}; charset=latin1`)]).toEqual(['é', 'é']);
  });

  it('hands on any other declared type as bytes', async () => {
    expect((await api.call('PUT', '/parcels/1/scan', Buffer.from([0, 255]), typed('image/png'))).json).toEqual({
      hex: '00ff',
    });
  });

  it('takes an empty body under any type for none, and ignores one on DELETE', async () => {
    for (const type of ['application/json', 'text/plain', 'application/xml']) {
      expect((await api.call('POST', '/parcels/1/send', '', typed(type))).status).toBe(204);
      expect((await pack('', typed(type))).json).toEqual({});
      expect((await api.call('DELETE', '/parcels/1', '{', typed(type))).status).toBe(204);
    }
  });
});

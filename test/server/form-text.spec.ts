import { Body, Controller, Post, UploadedFile } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsArray, IsIn, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Action, Hal, Returns, type ReceivedFile } from 'nestjs-halyard';
import { typed } from '../support/callers.js';
import { multipart } from '../support/multipart.js';
import { platforms, start, type Api } from '../support/start.js';

class Pin {
  @IsInt() x!: number;
}
class Legend {
  @IsOptional() @IsString() title?: string;
  @IsOptional() @IsIn(['road', 'sea']) kind?: string;
  @IsOptional() @IsArray() @IsString({ each: true }) tags?: string[];
  @IsOptional() @ValidateNested() @Type(() => Pin) centre?: Pin;
  @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Pin) pins?: Pin[];
}

@Hal()
@Controller('maps')
class Maps {
  @Post()
  @Returns('raw')
  @Action({ files: { scan: { required: false } }, contentType: 'application/x-www-form-urlencoded' })
  create(@Body() legend: Legend, @UploadedFile() scan?: ReceivedFile) {
    return { ...legend, scan: scan && [scan.originalname, scan.buffer.toString()] };
  }
}

const JSON_PART = '\r\ncontent-type: application/json';
const text = (charset: string) => `\r\ncontent-type: text/plain; charset=${charset}`;

describe.each(platforms)('the text of a form on %s', (platform) => {
  let api: Api;
  beforeAll(async () => void (api = await start(platform, { controllers: [Maps] })));
  const outcome = ({ status, json }) => (status < 300 ? json : status);

  /** Each part is a name, its bytes in Latin-1, and what follows the name in its headers. */
  async function upload(parts: readonly (readonly string[])[], parameters = '') {
    const all = parts.map(
      ([name, content, more = '']) =>
        `--b\r\ncontent-disposition: form-data; name="${name}"${more}\r\n\r\n${content}\r\n`,
    );
    const bytes = Buffer.from(`${all.join('')}--b--\r\n`, 'latin1');
    return outcome(await api.call('POST', '/maps', bytes, typed(`multipart/form-data; boundary=b${parameters}`)));
  }

  it.each(['\xe9', '\xc3\xa9'])("reads %j where the whole body's type names Latin-1", async (bytes) => {
    expect(await upload([['title', bytes]], '; charset=ISO-8859-1')).toEqual({ title: 'é' });
  });

  it.each([
    [[['centre', '{"x":1}', JSON_PART]], { centre: { x: 1 } }],
    [
      [
        ['centre', '{"x":1}'],
        ['tags', '["a","b"]'],
        ['title', '[1]'],
      ],
      { centre: { x: 1 }, tags: ['a', 'b'], title: '[1]' },
    ],
    [[['pins', '[{"x":1}]', `; filename="blob"${JSON_PART}`]], { pins: [{ x: 1 }] }],
    [
      [
        ['pins', '{"x":1}', JSON_PART],
        ['pins', '{"x":2}', JSON_PART],
      ],
      { pins: [{ x: 1 }, { x: 2 }] },
    ],
    [
      [
        ['pins', '{"x":1}'],
        ['tags', '[draft]'],
        ['centre', 'null', JSON_PART],
      ],
      { pins: [{ x: 1 }], tags: ['[draft]'], centre: null },
    ],
    [
      [
        ['title', '"Fens"', JSON_PART],
        ['kind', ''],
      ],
      { title: 'Fens' },
    ],
    [[['centre', '{"x":"1"}', JSON_PART]], 400],
    [[['centre', '{"x":1,"__proto__":{}}']], 400],
    [[['tags', '["a"', JSON_PART]], 400],
    [[['tags', 'words', '; filename="a.txt"']], 400],
    [[['title', '\x80 \xe9', text('windows-1252')]], { title: '€ é' }],
    [[['title', '\x83e', text('Shift_JIS')]], { title: 'テ' }],
    [
      [
        ['title', '\xcf'],
        ['scan', 'png', '; filename="\xcf.png"'],
        ['_charset_', 'windows-1251'],
      ],
      { title: 'П', scan: ['П.png', 'png'] },
    ],
    [[['title', '\xe9']], 400],
    [[['title', '\xc3\xa9', text('US-ASCII')]], { title: 'é' }],
    [[['tags', '[2024]']], { tags: ['[2024]'] }],
    [[['title', 'a', text('klingon')]], 415],
    [[['title', 'YQ==', '\r\ncontent-transfer-encoding: base64']], 415],
    [[['scan', 'png', '\r\ncontent-type: image/png']], { scan: ['', 'png'] }],
    [[['scan', 'png', '; filename="C:\\maps\\a.png"']], { scan: ['a.png', 'png'] }],
    [[['scan', 'png', "; filename*=UTF-8''%C3%A9.png"]], { scan: ['é.png', 'png'] }],
    [
      [
        ['scan', '', '; filename=""'],
        ['scan', 'png', '; filename="../a.png"'],
        ['title', ''],
      ],
      { scan: ['a.png', 'png'], title: '' },
    ],
    [[['scan', '', '; filename=""\r\ncontent-type: application/octet-stream']], {}],
    [[['scan', 'https://example.com/a.png']], 400],
    [[], {}],
  ])('in the parts %j gives %j', async (parts, expected) => expect(await upload(parts)).toEqual(expected));

  it("takes a browser's Blob of JSON beside a large file", async () => {
    const content = 'x\r\n-'.repeat(100_000);
    const form = await multipart(['scan', new File([content], 'a.png')], ['centre', new File(['{"x":1}'], 'blob')]);
    expect(outcome(await api.call('POST', '/maps', ...form))).toEqual({ centre: { x: 1 }, scan: ['a.png', content] });
  });

  it.each([
    ['title=%80+%E9&_charset_=windows-1252&kind=', '', { title: '€ é' }],
    ['title=%83e%83X', '; charset=shift_jis', { title: 'テス' }],
    ['_charset_=ISO-2022-JP&title=%1B%24B%25F%1B%28B', '', { title: 'テ' }],
    ['title=%E9', '', 400],
  ])('in %s%s gives %j', async (form, parameters, expected) => {
    const headers = typed(`application/x-www-form-urlencoded${parameters}`);
    expect(outcome(await api.call('POST', '/maps', form, headers))).toEqual(expected);
  });
});

import { gzipSync } from 'node:zlib';
import { All, Body, Controller, Delete, Get, Patch, Post, Req, UseGuards, type ExecutionContext } from '@nestjs/common';
import { IsInt, IsOptional, IsString } from 'class-validator';
import { Action, Hal, Returns } from 'nestjs-halyard';
import { FORM, typed } from './callers.js';

export class Memo {
  @IsInt() id!: number;
}

class MemoEdit {
  @IsOptional() @IsString() text?: string;
  @IsOptional() @IsInt() rank?: number;
}

/** One way to send `{ text, rank: 5 }`. */
export type Spelling = (text: string) => [body: string | Buffer, headers: Record<string, string>];

const json = (text: string) => JSON.stringify({ text, rank: 5 });
const form = (text: string) => new URLSearchParams({ text, rank: '5' }).toString();
const GZIP = { 'content-encoding': 'gzip' };

export const JSON_SPELLINGS = {
  JSON: (text) => [json(text), typed('application/json')],
  'JSON that names UTF-8': (text) => [json(text), typed('Application/JSON; charset=UTF-8')],
  HAL: (text) => [json(text), typed('application/hal+json')],
  'a merge patch': (text) => [json(text), typed('application/merge-patch+json')],
  'JSON:API': (text) => [
    JSON.stringify({ data: { type: 'memo', attributes: { text, rank: 5 } } }),
    typed('application/vnd.api+json'),
  ],
  'JSON in Latin-1': (text) => [Buffer.from(json(text), 'latin1'), typed('application/json; charset=latin1')],
  'gzipped JSON': (text) => [gzipSync(json(text)), typed('application/json', GZIP)],
  'gzipped HAL in UTF-16': (text) => [
    gzipSync(Buffer.from(json(text), 'utf16le')),
    typed('application/hal+json; charset=utf-16le', GZIP),
  ],
} satisfies Record<string, Spelling>;

export const SPELLINGS = {
  ...JSON_SPELLINGS,
  'a form': (text) => [form(text), FORM],
  'a gzipped form': (text) => [gzipSync(form(text)), { ...FORM, ...GZIP }],
  XML: (text) => [`<memo rank="5"><text><![CDATA[${text}]]></text></memo>`, typed('application/xml')],
} satisfies Record<string, Spelling>;

/** Controllers whose guard and handlers write down the bodies that they get. `/plain` has no `@Hal`. */
export function memos() {
  const seen = { guard: [] as unknown[], handler: [] as unknown[] };
  const note = (list: unknown[], body: unknown) => (list.push(JSON.parse(JSON.stringify(body ?? null))), list.at(-1));
  const guard = {
    canActivate(context: ExecutionContext) {
      const request = context.switchToHttp().getRequest();
      note(seen.guard, request.body);
      return request.headers['x-stranger'] === undefined;
    },
  };
  const contentType = [FORM['content-type'], 'application/xml'];

  @Hal(Memo)
  @Controller('memos')
  @UseGuards(guard)
  class Memos {
    @Get(':id') one() {
      return { id: 1 };
    }
    @Patch(':id') @Returns('raw') @Action({ contentType }) edit(@Body() edit: MemoEdit) {
      return note(seen.handler, edit);
    }
    @Patch(':id/draft') @Returns('raw') @Action({ contentType }) draft(@Body() edit: MemoEdit) {
      return note(seen.handler, edit);
    }
    @Patch(':id/text') @Returns('raw') @Action({ contentType: 'text/plain' }) write(@Body() text: string) {
      return { text: note(seen.handler, text) };
    }
    @Post(':id/scan') @Returns('raw') @Action({ files: { page: { required: false } } }) scan(@Body() edit: MemoEdit) {
      return note(seen.handler, edit);
    }
    @Post(':id/pin') pin() {}
    @Delete(':id') remove() {}
  }

  @Controller('plain')
  class Plain {
    @All() async echo(@Req() request: any) {
      const rest = Buffer.concat(await (request.raw ?? request).toArray()).toString('hex');
      return { type: request.headers['content-type'], body: request.body, rawBody: request.rawBody, rest };
    }
  }
  return { controllers: [Memos, Plain], Plain, seen, hal: { formats: ['json-api' as const] } };
}

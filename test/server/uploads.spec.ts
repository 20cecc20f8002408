import { Body, Controller, Get, Post, UploadedFile, UploadedFiles, UseInterceptors } from '@nestjs/common';
import { FileInterceptor as ExpressFileInterceptor } from '@nestjs/platform-express';
import { FileInterceptor as FastifyFileInterceptor } from '@nestjs/platform-fastify';
import { IsInt, IsOptional } from 'class-validator';
import { Action, Hal, Returns, type ReceivedFile } from 'nestjs-halyard';
import { refusal, typed } from '../support/callers.js';
import { multipart } from '../support/multipart.js';
import { resolve } from '../support/schemas.js';
import { platforms, start, type Api } from '../support/start.js';

class Album {
  @IsInt() id!: number;
}

class Placement {
  @IsOptional() @IsInt() position?: number;
}

const png = (content = 'png', name = 'a.png') => new File([content], name, { type: 'image/png' });

describe.each(platforms)('uploads on %s', (platform) => {
  const FileInterceptor = platform === 'express' ? ExpressFileInterceptor : FastifyFileInterceptor;

  describe.each([
    ['Halyard', () => []],
    ['FileInterceptor', () => [FileInterceptor('image')]],
  ])('read by %s', (_, interceptors) => {
    @Hal(Album)
    @Controller('albums')
    class Albums {
      @Get(':id') one() {
        return { id: 1 };
      }
      @Post(':id/cover')
      @Returns('raw')
      @UseInterceptors(...interceptors())
      @Action({
        files: { image: { accept: ['image/*'], maxBytes: 100 } },
        narrow: () => ({ properties: { position: { maximum: 3 } } }),
      })
      cover(@UploadedFile() { originalname, mimetype, size, buffer }: ReceivedFile, @Body() { position }: Placement) {
        return { originalname, mimetype, size, content: buffer.toString(), position };
      }
    }

    let api: Api;
    beforeAll(async () => void (api = await start(platform, { controllers: [Albums] })));
    const upload = async (...parts: [string, string | File][]) =>
      api.call('POST', '/albums/1/cover', ...(await multipart(...parts)));

    it('describes the upload in its link', async () => {
      const { content_type, body, ui } = (await api.get('/albums/1')).json._links.cover;

      expect([content_type, ui.image.widget]).toEqual(['multipart/form-data', 'file']);
      expect(await resolve(api, body)).toMatchObject({
        required: ['image'],
        properties: { image: { format: 'binary' } },
      });
    });

    it('gives the handler the file, and the fields with their types', async () => {
      const { json } = await upload(['image', png()], ['position', '2']);
      expect(json).toEqual({ originalname: 'a.png', mimetype: 'image/png', size: 3, content: 'png', position: 2 });
    });

    it('refuses a missing, mistyped or oversized file, and a bad field', async () => {
      expect(refusal(await upload(['position', '1']))).toBe('400 #/image');
      expect(refusal(await upload(['image', new File(['x'], 'a.txt', { type: 'text/plain' })]))).toBe('400 #/image');
      expect(refusal(await upload(['image', png('x'.repeat(101))]))).toBe('413');
      expect(refusal(await upload(['image', png()], ['position', '4']))).toBe('400 #/position');
      expect((await upload(['image', png()], ['image', png()])).status).toBe(400);
      expect((await upload(['image', png()], ['other', png()])).status).toBe(400);
    });

    it('refuses what is no multipart body', async () => {
      const [bytes, headers] = await multipart(['image', png()]);

      expect((await api.call('POST', '/albums/1/cover', {})).status).toBe(415);
      expect((await api.call('POST', '/albums/1/cover', bytes.subarray(0, -20), headers)).json.status).toBe(400);
      expect((await api.call('POST', '/albums/1/cover', bytes, typed('multipart/form-data'))).json.status).toBe(400);
    });
  });

  it('gives several fields by name, takes an empty input for none, and holds to the limits', async () => {
    @Hal()
    @Controller('letters')
    class Letters {
      @Post()
      @Returns('raw')
      @Action({ files: { scans: { maxCount: 2 }, stamp: { required: false } } })
      send(@UploadedFiles() files: Record<string, ReceivedFile[]>) {
        return Object.entries(files).map(([field, all]) => [field, ...all.map(({ originalname }) => originalname)]);
      }
    }
    const api = await start(platform, { controllers: [Letters], hal: { limits: { fileBytes: 10, bodyBytes: 50 } } });
    const send = async (...parts: [string, string | File][]) =>
      api.call('POST', '/letters', ...(await multipart(...parts)));

    expect((await send(['scans', png()], ['scans', png('b', 'é.png')], ['stamp', png('', '')])).json).toEqual([
      ['scans', 'a.png', 'é.png'],
    ]);
    expect(refusal(await send(['scans', png()], ['scans', png()], ['scans', png()]))).toBe('400 #/scans');
    expect((await send(['scans', png('x'.repeat(11))])).json.detail).toBe('scans is larger than 10 bytes.');
    expect((await send(['scans', png()], ['note', 'x'.repeat(51)])).status).toBe(413);
  });
});

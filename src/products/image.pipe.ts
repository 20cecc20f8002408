import { FileTypeValidator, ParseFilePipe } from '@nestjs/common';
import { refusal } from '../common/refusal.js';

/** Not SVG, which can carry scripts. */
export const IMAGE_TYPES = ['image/png', 'image/jpeg', 'image/webp'];

/** Halyard checks the type that the client declares; this checks the bytes, and goes by them. */
export const imagePipe = new ParseFilePipe({
  validators: [new FileTypeValidator({ fileType: new RegExp(`^(${IMAGE_TYPES.join('|')})$`), overrideMimeType: true })],
  exceptionFactory: () =>
    refusal([{ pointer: '#/image', rule: 'contentMediaType', detail: 'image must hold a PNG, JPEG or WebP image' }]),
});

import { BadRequestException } from '@nestjs/common';
import { MEDIA_TYPES } from '../../wire/index.js';
import type { Limits } from '../api/module-options.js';
import type { Body } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';
import { contentTypeOf, isJson, isStructured, isXml } from './content-type.js';
import { convertBody, convertXmlBody } from './convert.js';
import { readForm } from './form.js';
import { readBytes, textOf } from './read-text.js';
import { readXml } from './xml.js';

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BadRequestException(`The body is not valid JSON: ${(error as Error).message}`);
  }
}

async function contentOf(request: HttpRequest, body: Body, limits: Limits): Promise<unknown> {
  const { type, parameters } = contentTypeOf(request);
  const declared: unknown = body.inputs[0]?.argument?.metatype;
  if (declared === Buffer || !(isStructured(type) || type.startsWith('text/') || declared === String))
    return readBytes(request, limits.fileBytes);

  const text = textOf(await readBytes(request, limits.bodyBytes), parameters.charset);
  if (isJson(type)) return parseJson(text);
  if (isXml(type) && declared !== String) return convertXmlBody(readXml(text, limits.depth), body);
  return type === MEDIA_TYPES.form ? convertBody(readForm(text, limits.depth, parameters.charset), body) : text;
}

/** Reads a body that no parser has read: into properties where Halyard knows its type, else as text or bytes. */
export async function readBody(request: HttpRequest, body: Body, limits: Limits): Promise<undefined> {
  request.body = await contentOf(request, body, limits);
}

import { stringify, type ParsedUrlQueryInput } from 'node:querystring';
import { BadRequestException } from '@nestjs/common';
import { isRecord, MEDIA_TYPES } from '../../wire/index.js';
import type { Limits } from '../api/module-options.js';
import type { ContentType } from '../exchange/intake.js';
import { convertBody, convertXmlBody } from '../model/inputs/convert.js';
import type { Body } from '../model/model.js';
import { isJson, isStructured, isXml } from './content-type.js';
import { charsetNamedIn, readForm, withoutCharsetField } from './form.js';
import { textOf } from './read-text.js';
import { readXml } from './xml.js';

const declaredType = ({ inputs }: Body): unknown => inputs[0]?.argument?.metatype;

/** Whether the handler gets a body of this type as a `Buffer`. */
export function staysBytes(type: string, body: Body): boolean {
  const declared = declaredType(body);
  return declared === Buffer || !(isStructured(type) || type.startsWith('text/') || declared === String);
}

export const limitOf = (type: string, body: Body, limits: Limits): number =>
  staysBytes(type, body) ? limits.fileBytes : limits.bodyBytes;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BadRequestException(`The body is not valid JSON: ${(error as Error).message}`);
  }
}

const convertForm = (fields: unknown, body: Body): unknown => convertBody(withoutCharsetField(fields, body), body);

function fromText(text: string, { type, parameters }: ContentType, body: Body, { depth }: Limits): unknown {
  if (isJson(type)) return parseJson(text);
  if (isXml(type) && declaredType(body) !== String) return convertXmlBody(readXml(text, depth), body);
  if (type !== MEDIA_TYPES.form) return text;
  return convertForm(readForm(text, depth, parameters.charset ?? charsetNamedIn(text)), body);
}

/** What the handler gets for these bytes: properties where Halyard knows their type, else text or the bytes. */
export function fromBytes(bytes: Buffer, contentType: ContentType, body: Body, limits: Limits): unknown {
  if (staysBytes(contentType.type, body)) return bytes;
  return fromText(textOf(bytes, contentType.parameters.charset), contentType, body, limits);
}

/** The fields of a form whose parser knows nothing of brackets. */
const isFlatForm = (fields: unknown): fields is ParsedUrlQueryInput =>
  isRecord(fields) &&
  Object.keys(fields).some((name) => name.includes('[')) &&
  Object.values(fields).every((value) => [value].flat().every((each) => typeof each === 'string'));

/** Goes on from where a parser of the application's has stopped, so that whatever it did to the body stays done. */
export function fromParsed(parsed: unknown, contentType: ContentType, body: Body, limits: Limits): unknown {
  const { type } = contentType;
  if (isJson(type)) return parsed;
  if (Buffer.isBuffer(parsed)) return fromBytes(parsed, contentType, body, limits);
  if (typeof parsed === 'string') return fromText(parsed, contentType, body, limits);
  if (isXml(type)) return convertXmlBody(parsed, body);
  if (type !== MEDIA_TYPES.form) return parsed;
  return convertForm(isFlatForm(parsed) ? readForm(stringify(parsed), limits.depth) : parsed, body);
}

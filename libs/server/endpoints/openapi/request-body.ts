import { SchemaWalk } from '../../../schema/index.js';
import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Content, Json, Operation } from '../../api/openapi-document.js';
import type { Body, Route } from '../../model/model.js';
import { schemaIn } from '../../model/routes/result-types.js';
import { isRequired } from '../operation.js';
import type { Describing } from './describing.js';

/** Gives each member that is an object, or a list of objects, this encoding. */
function forObjects({ schema }: Body, encoding: Json): [string, Json][] {
  const walk = new SchemaWalk(schema.schema);
  return [...walk.propertyNames]
    .filter((name) => [walk.property(name), walk.property(name).items()].some(({ types }) => types.has('object')))
    .map((name) => [name, encoding]);
}

/** By OpenAPI's defaults a file would be `text/plain`, and an object in a form would be JSON. */
function encodingOf(body: Body, mediaType: string): [string, Json][] {
  if (mediaType === MEDIA_TYPES.form) return forObjects(body, { style: 'deepObject', explode: true });
  if (mediaType !== MEDIA_TYPES.multipart) return [];
  return [
    ...forObjects(body, { contentType: MEDIA_TYPES.json }),
    ...body.files.map(({ name, accept }): [string, Json] => [
      name,
      { contentType: accept?.join(', ') ?? 'application/octet-stream' },
    ]),
  ];
}

export function requestBodyOf({ body }: Route, { components }: Describing): Operation['requestBody'] {
  if (!body) return undefined;
  const contentOf = (type: string): Content[string] => {
    const encoding = encodingOf(body, type);
    return {
      schema: components.refTo(schemaIn(type, body.schema)),
      ...(encoding.length > 0 && { encoding: Object.fromEntries(encoding) }),
    };
  };
  return {
    required: isRequired(body),
    content: Object.fromEntries(body.mediaTypes.map((type) => [type, contentOf(type)])),
  };
}

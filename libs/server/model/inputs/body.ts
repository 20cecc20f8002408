import { inlined, intersect, readStated, reshapesDefaults } from '../../../schema/index.js';
import { isRecord, MEDIA_TYPES, once, withNotes, type JsonSchema } from '../../../wire/index.js';
import type { ActionOptions, FileOptions } from '../../api/decorator-options.js';
import type { Draft } from '../draft.js';
import type { Body, FileField, Route } from '../model.js';
import { combinedSchema, inputOf } from './input.js';
import { patchRootOf, patchSchemaOf } from './patch.js';
import type { Input } from './types.js';
import { hintsOf } from './ui.js';

function filesOf(files: ActionOptions['files'] = []): FileField[] {
  const entries = Array.isArray(files) ? files.map((name): [string, FileOptions] => [name, {}]) : Object.entries(files);
  return entries.map(([name, options]) => ({
    ...options,
    name,
    required: options.required ?? true,
    maxCount: options.maxCount ?? 1,
  }));
}

function withFiles(schema: JsonSchema, files: FileField[]): JsonSchema {
  const properties = { ...schema.properties };
  for (const { name, accept, maxCount, maxBytes, required } of files) {
    const isOneType = accept?.length === 1 && !accept[0].includes('*');
    const file: JsonSchema = {
      type: 'string',
      format: 'binary',
      ...(isOneType && { contentMediaType: accept[0] }),
      ...(maxBytes !== undefined && { description: withNotes(undefined, { maxBytes }) }),
    };
    properties[name] =
      maxCount > 1 ? { type: 'array', items: file, ...(required && { minItems: 1 }), maxItems: maxCount } : file;
  }
  const required = [
    ...new Set([...(schema.required ?? []), ...files.filter((file) => file.required).map(({ name }) => name)]),
  ];
  return { ...schema, type: 'object', properties, ...(required.length > 0 && { required }) };
}

function mediaTypesOf(
  { method, declared }: Route,
  files: FileField[],
  schema: () => JsonSchema,
  { formats }: Draft,
): string[] {
  const named = [declared.action?.contentType ?? []].flat().map((type) => type.toLowerCase());
  const json: string[] = [MEDIA_TYPES.json, MEDIA_TYPES.hal, ...(method === 'PATCH' ? [MEDIA_TYPES.mergePatch] : [])];
  for (const format of formats) if (format.takesBody?.(schema())) json.push(format.mediaType);
  const multipart = files.length > 0 ? [MEDIA_TYPES.multipart] : [];
  return files.some(({ required }) => required) ? multipart : [...new Set([...multipart, ...named, ...json])];
}

function inputsOf(draft: Draft, route: Route): Input[] {
  const stated = route.declared.action?.body;
  const statedClass = isRecord(stated) ? undefined : stated;
  const parameters = route.parameters.filter(({ kind }) => kind === 'body');
  // The schema that the user states answers the warning about an open one.
  const quiet = isRecord(stated) ? { ...draft, findings: draft.findings.withoutWarnings() } : draft;
  if (parameters.length === 0) return statedClass ? [inputOf(draft, route, 'body', undefined, statedClass)] : [];
  const described =
    parameters.find(({ key }) => key === undefined) ?? (parameters.length === 1 ? parameters[0] : undefined);
  return parameters.map((parameter) =>
    inputOf(quiet, route, 'body', parameter, parameter === described ? statedClass : undefined),
  );
}

function statedSchemaOf({ findings }: Draft, { name }: Route, given: JsonSchema): JsonSchema {
  const { schema, mistake, oddity } = readStated(given);
  const fix = 'Write it in JSON Schema 2020-12, with no $ref to anything outside it.';
  if (mistake) findings.problem(name, `the schema in @Action({ body }) is malformed: ${mistake}.`, fix);
  if (oddity)
    findings.warn(
      'nonstandard-schema',
      name,
      `strict validators refuse the schema in @Action({ body }): ${oddity}.`,
      fix,
    );
  return schema;
}

function fieldsSchema(inputs: Input[], stated: JsonSchema | undefined): JsonSchema {
  if (!stated) return combinedSchema(inputs);
  return inputs.every(({ open }) => open) ? stated : intersect(combinedSchema(inputs), stated);
}

export function bodyOf(draft: Draft, route: Route): Body | undefined {
  const { action = {} } = route.declared;
  const { findings, settings } = draft;
  const files = filesOf(action.files);
  if (files.length === 0 && route.parameters.some(({ kind }) => kind === 'file' || kind === 'files')) {
    findings.problem(
      route.name,
      'it takes files, but Halyard cannot see the names of their fields.',
      "Name them: @Action({ files: ['image'] }).",
    );
  }
  const inputs = route.method === 'GET' ? [] : inputsOf(draft, route);
  const stated = isRecord(action.body) ? statedSchemaOf(draft, route, action.body) : undefined;
  if (inputs.length === 0 && files.length === 0 && !stated && !action.contentType) {
    if (route.policy?.known.narrow || route.policy?.known.payload)
      findings.problem(route.name, 'it has narrow or payload, but no body.', 'Add a @Body() parameter.');
    return undefined;
  }

  const declared = once(() => {
    const fields = fieldsSchema(inputs, stated);
    return files.length > 0 ? withFiles(fields, files) : fields;
  });
  const patch = route.method === 'PATCH' ? patchRootOf(draft, route) : undefined;
  if (patch && inputs.some(({ standardSchema }) => standardSchema && reshapesDefaults(standardSchema)))
    findings.warn(
      'transformed-default',
      route.name,
      'its schema has defaults inside an object that it transforms, so a PATCH may write what was made of them, or lose a value that equals one.',
      'Take the defaults out of the schema for the PATCH.',
    );
  const schema = patch ? once(() => patchSchemaOf(declared(), inputs, patch)) : declared;
  const whole = once(() => inlined(schema()));
  const isOfClass = inputs.length === 1 && inputs[0].key === undefined && !stated && files.length === 0;
  return {
    inputs,
    schema: draft.schemas.inputOf(route, 'body', schema, isOfClass ? inputs[0] : undefined, patch && declared),
    patch,
    get whole(): JsonSchema | undefined {
      return whole();
    },
    inline: action.inline ?? settings.inline,
    stated: settings.validation ? stated : undefined,
    mediaTypes: mediaTypesOf(route, files, declared, draft),
    files,
    hints: hintsOf(draft, route, inputs, files),
  };
}

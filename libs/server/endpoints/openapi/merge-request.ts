import { SchemaWalk } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { Operation, Parameter } from '../../api/openapi-document.js';
import type { Api, Route } from '../../model/model.js';
import { documentedParametersOf } from '../../nest/read/documented-parameters.js';
import { isSameParameter } from './parameters.js';
import { pipedSchemaOf } from './path-schema.js';

const SPELLING = ['schema', 'content', 'style', 'explode'];

const typesOf = (schema: JsonSchema = {}): Set<string> => new SchemaWalk(schema).types;

/** The schema says nothing, or only `type: string`, which every part of a URL is. */
function saysLittle({ description: _description, title: _title, ...schema }: JsonSchema = {}): boolean {
  return Object.entries(schema).every(([keyword, value]) => keyword === 'type' && value === 'string');
}

/** Halyard cannot see into the application's transforms and pipes, so swagger's decorators may describe them better. */
function isTheirsBetter(their: Parameter, own: Parameter, isGuess: boolean): boolean {
  if (their.content) return true;
  if (Object.keys(their.schema ?? {}).length === 0) return false;
  const isNested = own.content !== undefined || ['object', 'array'].some((type) => typesOf(own.schema).has(type));
  return isNested ? typesOf(their.schema).has('string') : isGuess || saysLittle(own.schema);
}

function mergedParameter(their: Parameter, own: Parameter, isGuess: boolean, route: Route): Parameter {
  // Swagger marks every parameter of a signature as required, so that counts only where a decorator says it.
  const isDemanded = their.required && documentedParametersOf(route.nest).some((one) => isSameParameter(one, their));
  const merged: Parameter = {
    ...their,
    ...own,
    required: own.required || isDemanded === true,
    description: their.description || own.description,
  };
  const spelling = isTheirsBetter(their, own, isGuess)
    ? their
    : own.content
      ? own
      : { ...own, ...their, schema: own.schema };
  for (const member of SPELLING) merged[member] = spelling[member];
  return merged;
}

export function mergedParameters(theirs: Parameter[], ours: Parameter[], route: Route, api: Api): Parameter[] {
  const isSpeltOut = (own: Parameter): boolean =>
    theirs.some((their) => their.in === own.in && their.name.startsWith(`${own.name}[`));
  const merged = ours.flatMap((own, index) => {
    const their = theirs.find((one) => isSameParameter(one, own));
    if (!their) return isSpeltOut(own) ? [] : [own];
    // A path may take more than the resource's keys, such as `me`.
    const isGuess = own.in === 'path' && !pipedSchemaOf(api, route, index);
    return [mergedParameter(their, own, isGuess, route)];
  });
  const others = theirs.filter((their) => their.in !== 'path' && !ours.some((own) => isSameParameter(own, their)));
  return [...merged, ...others];
}

type RequestBody = Operation['requestBody'];

export function mergedBody(theirs: RequestBody, ours: RequestBody, { body, resource }: Route): RequestBody {
  if (!theirs?.content || !ours || !body) return theirs ?? ours;
  const isUnknown = !body.stated && body.files.length === 0 && body.inputs.every(({ open }) => open);
  const content = Object.entries(ours.content).map(([type, own]) => {
    const their = theirs.content[type];
    return [type, isUnknown ? { ...own, ...their } : { ...their, ...own }] as const;
  });
  return {
    ...theirs,
    required: isUnknown ? theirs.required : ours.required,
    // Halyard refuses no type of a plain client's on an untouched route.
    content: { ...(resource.untouched && theirs.content), ...Object.fromEntries(content) },
  };
}

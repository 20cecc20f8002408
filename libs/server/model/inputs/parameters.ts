import { SchemaWalk } from '../../../schema/index.js';
import { roleOf } from '../../nest/read/pipes.js';
import { InputPlace } from './input-place.js';
import type { Input } from './types.js';

/** One name in a query, as its argument reads it. */
export interface Parameter {
  place: InputPlace;
  /** A `@Transform` or a pipe reads its text, and may split it. */
  keepsText: boolean;
  /** An undeclared member, as in `filter[other]`, would be dropped or misread, even where the query parser nests it. */
  isStrict: boolean;
}

function parametersIn(input: Input): [string, Parameter][] {
  const { key, dto, standardSchema, validations, argument, pipes, hasUnknownPipe } = input;
  const isValidated = standardSchema !== undefined || validations.length > 0;
  // It is published as text for want of a type, and may be `string | string[]`.
  const isUntyped = key !== undefined && !dto && !isValidated && (argument?.metatype ?? Object) === Object;
  const isParsed = pipes.some((pipe) => ['scalar', 'array'].includes(roleOf(pipe).kind));
  const place = new InputPlace(new SchemaWalk(isUntyped && !isParsed ? {} : input.schema), dto ? [dto] : []);
  const drops = standardSchema !== undefined || validations.some(({ whitelist }) => whitelist);
  if (key === undefined)
    return [...place.propertyNames].map((name) => {
      const keepsText = place.keepsText(name);
      return [name, { place: place.member(name), keepsText, isStrict: drops && !keepsText }];
    });
  const keepsText = !isValidated && (hasUnknownPipe || pipes.some((pipe) => roleOf(pipe).kind === 'array'));
  return [[key, { place, keepsText, isStrict: drops || (!dto && !keepsText) }]];
}

export const parametersOf = (inputs: Input[]): Map<string, Parameter> => new Map(inputs.flatMap(parametersIn));

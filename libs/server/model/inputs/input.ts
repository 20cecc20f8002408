import { composed, intersect, standardSchemaOf, type Class } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { Argument } from '../../nest/read/arguments.js';
import { pipesOf, placeOfScopedPipes } from '../../nest/read/enhancers.js';
import { isZodPipe, roleOf } from '../../nest/read/pipes.js';
import type { Draft } from '../draft.js';
import { IMPORT_CYCLE_FIX } from '../findings.js';
import type { Route } from '../model.js';
import { describeInput } from './description.js';
import type { Input, Part } from './types.js';

export function inputOf(
  draft: Draft,
  route: Route,
  part: Part,
  argument: Argument | undefined,
  stated?: Class | [Class],
): Input {
  const { application, findings } = draft;
  if (argument?.typeIsLost)
    findings.problem(
      route.name,
      `the class of its ${part} is undefined, which turns validation off.`,
      IMPORT_CYCLE_FIX,
    );
  const all = argument
    ? pipesOf(application, route.nest, argument.pipes ?? []).filter((pipe) => !(OUR_PIPE in pipe))
    : [];
  const roles = all.map(roleOf);
  const pipes = all.filter((_, index) => roles[index].kind !== 'unknown');
  const scoped = placeOfScopedPipes(application);
  if (scoped !== undefined)
    roles.splice(scoped, 0, {
      kind: 'unknown',
      name: 'a request-scoped global pipe',
    });

  const unknown = roles.find((role) => role.kind === 'unknown');
  if (
    standardSchemaOf(argument?.metatype) &&
    roles.some((role) => role.kind === 'validation' && role.options.whitelist)
  )
    findings.warn(
      'always-refused',
      route.name,
      'a ValidationPipe with whitelist empties or refuses every value of a class from nestjs-zod.',
      'Make the class with SchemaType, which that pipe leaves alone.',
    );
  const subject = {
    draft,
    route,
    part,
    argument,
    roles: unknown ? roles.slice(0, roles.indexOf(unknown)) : roles,
    unknownPipe: unknown?.name,
    hasZodPipe: all.some(isZodPipe),
  };
  // Not spread, which would make the schema before it is needed.
  return Object.assign(describeInput(subject, stated), {
    argument,
    key: argument?.key,
    pipes,
    hasUnknownPipe: unknown !== undefined,
  });
}

/** Marks Halyard's own pipe, which another application in this process may have put on an argument. */
export const OUR_PIPE = Symbol.for('halyard.pipe');

/** The schema of the whole body or query, from those of its arguments. */
export function combinedSchema(inputs: Input[]): JsonSchema {
  if (inputs.length === 1 && inputs[0].key === undefined) return inputs[0].schema;
  return composed((place) =>
    inputs
      .map(({ key, schema, required }): JsonSchema =>
        key === undefined
          ? place('whole', schema)
          : { type: 'object', properties: { [key]: place(key, schema) }, ...(required && { required: [key] }) },
      )
      .reduce((all, schema) => intersect(all, schema), {}),
  );
}

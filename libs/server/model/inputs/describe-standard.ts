import {
  acceptsNothing,
  classInputSchema,
  needsMembers,
  standardInputSchema,
  standardSchemaOf,
  type Class,
  type StandardSchema,
} from '../../../schema/index.js';
import { listSchema, open, unchecked, type Description, type Subject } from './subject.js';

export function describeStandard(subject: Subject, standardSchema: StandardSchema): Description {
  const piped = subject.roles.some(({ kind }) => kind === 'standard-schema');
  if (!piped && (subject.unknownPipe || !subject.draft.settings.validation)) return unchecked(subject, {});
  const schema = standardInputSchema(standardSchema);
  const described = schema
    ? { schema, required: !acceptsNothing(standardSchema), validations: [] }
    : open(subject, {}, 'its Standard Schema gives no JSON Schema', 'State one with @Action({ body }).');
  return { ...described, standardSchema, fallback: !piped, needsConversion: piped };
}

/** `parser` is who parses it: the pipe for `SchemaType`, one of the application's, or Halyard before the pipes. */
export function describeStandardClass(
  subject: Subject,
  dto: Class,
  list: boolean,
  parser: 'our pipe' | 'their pipe' | 'admission',
): Description {
  const standardSchema = standardSchemaOf(dto)!;
  const own = classInputSchema(dto);
  const described = standardInputSchema(standardSchema)
    ? { schema: list ? listSchema(own) : own, required: list || needsMembers(dto), validations: [] }
    : open(subject, {}, `the schema of ${dto.name} gives no JSON Schema`, 'State one with @Action({ body }).');
  return {
    ...described,
    dto,
    list,
    standardSchema,
    fallback: parser === 'admission',
    needsConversion: parser === 'their pipe',
  };
}

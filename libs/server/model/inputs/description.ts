import { isStandardSchema, standardSchemaOf, type Class } from '../../../schema/index.js';
import { parsedClassOf } from '../../nest/read/pipes.js';
import { isDto } from '../../nest/read/responses.js';
import { reportStandardProblems } from '../checks/schema-types.js';
import { describeClass } from './describe-class.js';
import { describeStandard, describeStandardClass } from './describe-standard.js';
import { scalarInput, unconvertedType } from './scalar.js';
import { open, type Description, type Subject } from './subject.js';

/** `stated` is the class that `@Action({ body })` names. */
export function describeInput(subject: Subject, stated: Class | [Class] | undefined): Description {
  const { argument, roles, part, draft, route } = subject;
  const parsed = argument?.pipes?.map(parsedClassOf).find(Boolean);
  if (parsed) return describeStandardClass(subject, [parsed].flat()[0], Array.isArray(parsed), 'our pipe');
  if (stated) reportStandardProblems([stated].flat()[0], draft.findings);
  if (isStandardSchema(argument?.standardSchema)) return describeStandard(subject, argument.standardSchema);

  const array = roles.find((role) => role.kind === 'array');
  if (array && isDto(array.items) && standardSchemaOf(array.items)) {
    draft.findings.problem(
      route.name,
      `ParseArrayPipe knows no rules of ${array.items.name}, so nothing would validate its items.`,
      `Remove the pipe, and write @Action({ body: [${array.items.name}] }).`,
    );
  }
  if (array && isDto(array.items))
    return { ...describeClass(subject, array.items, true, [array.options], false), required: !array.optional };

  const validators = roles.filter((role) => role.kind === 'validation');
  const reflected = validators.find(({ expectedType }) => expectedType)?.expectedType ?? argument?.metatype;
  if (isDto(reflected)) {
    if (stated && stated !== reflected) {
      draft.findings.problem(
        route.name,
        `its body is a ${reflected.name}, but @Action({ body }) says otherwise.`,
        'Remove body: it is for where reflection cannot tell.',
      );
    }
    const piped = validators.filter(({ expectedType }) => (expectedType ?? argument?.metatype) === reflected);
    return describeClass(
      subject,
      reflected,
      false,
      piped.map(({ options }) => options),
      stated !== undefined,
    );
  }
  if (stated) return describeClass(subject, [stated].flat()[0], Array.isArray(stated), [], true);
  if (argument?.key !== undefined || array) {
    const isOurs = part === 'query' && !subject.unknownPipe && draft.settings.validation;
    const declaredType = isOurs ? unconvertedType(argument?.metatype, roles) : undefined;
    return { ...scalarInput(part, argument?.metatype, roles, declaredType), validations: [], declaredType };
  }
  if (part === 'query') return { schema: {}, required: false, validations: [], open: true };
  return open(
    subject,
    {},
    'its type is no class',
    'Make it one, or state it: @Action({ body: Dto }) or @Action({ body: [Dto] }).',
  );
}

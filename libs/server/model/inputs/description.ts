import { isDeepStrictEqual } from 'node:util';
import {
  acceptsNothing,
  classInputSchema,
  composed,
  declarationOf,
  hasRules,
  inputSchema,
  inputWarnings,
  isStandardSchema,
  needsMembers,
  openSchema,
  standardInputSchema,
  standardSchemaOf,
  type Class,
  type StandardSchema,
  type ValidationOptions,
} from '../../../schema/index.js';
import { memoized, once, type JsonSchema } from '../../../wire/index.js';
import type { Argument } from '../../nest/read/arguments.js';
import { parsedClassOf, type PipeRole } from '../../nest/read/pipes.js';
import { isDto } from '../../nest/read/responses.js';
import { reportStandardProblems } from '../checks/schema-types.js';
import type { Draft } from '../draft.js';
import type { Warning } from '../findings.js';
import type { Route } from '../model.js';
import { scalarInput, unconvertedType } from './scalar.js';
import type { Input, Part } from './types.js';

type Description = Omit<Input, 'argument' | 'key' | 'pipes' | 'hasUnknownPipe'>;

/** An argument, and what is known of the pipes on its way. */
interface Subject {
  draft: Draft;
  route: Route;
  part: Part;
  argument: Argument | undefined;
  /** The pipes before the first unknown one, which could change the value that the rest see. */
  roles: PipeRole[];
  unknownPipe: string | undefined;
  /** nestjs-zod's pipe is among the unknown ones. */
  hasZodPipe: boolean;
}

const FALLBACK: Record<Part, ValidationOptions> = {
  body: { whitelist: true, forbidNonWhitelisted: true, transform: true },
  query: { whitelist: true, transform: true },
};

const listSchema = (item: JsonSchema): JsonSchema =>
  composed((place) => ({ type: 'array', items: place('item', item) }));

function open({ draft, route, part }: Subject, schema: JsonSchema, why: string, fix: string): Description {
  draft.findings.warn('open-schema', route.name, `its ${part} has an open schema, because ${why}.`, fix);
  return { schema, required: false, validations: [], open: true };
}

function unchecked(subject: Subject, schema: JsonSchema): Description {
  return subject.unknownPipe
    ? open(
        subject,
        schema,
        `Halyard does not know what ${subject.unknownPipe} accepts`,
        "Put a pipe of Nest's before it, or state a body with @Action({ body }).",
      )
    : open(subject, schema, 'nothing validates it', 'Add a pipe, or leave the validation option on.');
}

function describeStandard(subject: Subject, standardSchema: StandardSchema): Description {
  const piped = subject.roles.some(({ kind }) => kind === 'standard-schema');
  if (!piped && (subject.unknownPipe || !subject.draft.settings.validation)) return unchecked(subject, {});
  const schema = standardInputSchema(standardSchema);
  const described = schema
    ? { schema, required: !acceptsNothing(standardSchema), validations: [] }
    : open(subject, {}, 'its Standard Schema gives no JSON Schema', 'State one with @Action({ body }).');
  return { ...described, standardSchema, fallback: !piped, needsConversion: piped };
}

/** `parser` is who parses it: the pipe for `SchemaType`, one of the application's, or Halyard before the pipes. */
function describeStandardClass(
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

type Read = { validations: ValidationOptions[]; schema: () => JsonSchema; warnings: Warning[] };

const readsOf = memoized((_settings: Draft['settings']) => memoized((_dto: Class): Read[] => []));

/** A class is usually the body of several routes, under the same pipes. */
function readOnce(settings: Draft['settings'], dto: Class, validations: ValidationOptions[]): Read {
  const reads = readsOf(settings)(dto);
  const known = reads.find((read) => isDeepStrictEqual(read.validations, validations));
  if (known) return known;
  const schema = once(() => inputSchema(dto, { validations, converters: settings.converters }));
  // A schema can wait until it is asked for, but a converter that throws should do so at start-up.
  if (settings.converters) schema();
  reads.push({ validations, schema, warnings: inputWarnings(dto, validations[0]) });
  return reads.at(-1)!;
}

function describeClass(
  subject: Subject,
  dto: Class,
  list: boolean,
  piped: ValidationOptions[],
  isStated: boolean,
): Description {
  const { draft, part, unknownPipe } = subject;
  if (standardSchemaOf(dto)) {
    const isLeftToPipes = !isStated && !declarationOf(dto) && unknownPipe !== undefined;
    // Any other pipe may parse it or not, and parsing it twice would repeat its transforms.
    if (isLeftToPipes && !subject.hasZodPipe) return unchecked(subject, {});
    if (isLeftToPipes || declarationOf(dto) || draft.settings.validation)
      return describeStandardClass(subject, dto, list, isLeftToPipes ? 'their pipe' : 'admission');
  }
  const wrap = list ? listSchema : (schema: JsonSchema): JsonSchema => schema;
  if (!hasRules(dto))
    return {
      ...open(subject, wrap(openSchema(dto)), `${dto.name} has no rules`, 'Add class-validator decorators.'),
      dto,
      list,
    };

  const fallback = piped.length === 0 && !unknownPipe && draft.settings.validation;
  if (piped.length === 0 && !fallback && !isStated) return { ...unchecked(subject, wrap(openSchema(dto))), dto, list };
  const validations = piped.length > 0 ? piped : [fallback ? FALLBACK[part] : {}];
  const { schema, warnings } = readOnce(draft.settings, dto, validations);
  draft.findings.add({ warnings });
  const wrapped = once(() => wrap(schema()));
  return {
    get schema(): JsonSchema {
      return wrapped();
    },
    get required(): boolean {
      return list || Boolean(schema().required?.length);
    },
    dto,
    list,
    validations,
    fallback,
  };
}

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

import type { Class } from '../class.js';
import { hasRules } from '../input/input-fields.js';
import { exposureOf } from '../output/visibility.js';
import { inputRootOf, memberNamesOf, objectsAt, outputObjectsOf } from './classes.js';
import { convertedOf } from './converted.js';
import { declarationOf, mappedSourceOf, standardSchemaOf } from './schema-type.js';
import type { Side } from './standard-schema.js';

type Problem = [where: string, what: string, fix: string];

const GET_JSON_SCHEMA =
  'Use a library that offers one: zod from 4.2 (not zod/mini), ArkType, or Valibot through toStandardJsonSchema.';

function strayDecorators(dto: Class): Problem[] {
  const names = memberNamesOf([...objectsAt(inputRootOf(dto)), ...outputObjectsOf(dto)]);
  return (declarationOf(dto)?.decorated ?? [])
    .filter((name) => !names.includes(name))
    .map((name) => [
      `${dto.name}.${name}`,
      'it has a decorator, but is not in the schema.',
      `The schema has ${names.join(', ')}.`,
    ]);
}

function ignoredDecorators(dto: Class): Problem[] {
  return memberNamesOf(objectsAt(inputRootOf(dto)))
    .filter((name) => {
      const { name: renamed = name, toPlainOnly } = exposureOf(dto, name) ?? {};
      return renamed !== name && !toPlainOnly;
    })
    .map((name) => [
      `${dto.name}.${name}`,
      'only its schema reads a request, so @Expose({ name }) would not rename it there.',
      'Give it that name in the schema.',
    ]);
}

/** What keeps a class from being used on one side, where a Standard Schema has to do with it. */
export function standardProblemsOf(dto: Class, side: Side): Problem[] {
  const { name } = dto;
  const source = mappedSourceOf(dto);
  if (source) {
    const fix = `Derive the schema: class ${name} extends SchemaType(${source.name}.schema.partial()) {}, or with pick or omit.`;
    return [[name, `PartialType or its kin made it of ${source.name}, and they lose the schema.`, fix]];
  }
  const schema = standardSchemaOf(dto);
  // As a body, nestjs-zod's class has its own pipe, and at worst an open schema.
  if (!schema || (side === 'input' && !declarationOf(dto))) return [];
  const converted = convertedOf(schema, side);
  if (converted instanceof Error)
    return [[name, `its schema cannot describe it, since ${converted.message}.`, GET_JSON_SCHEMA]];
  if (side === 'output' && memberNamesOf(outputObjectsOf(dto)).length === 0) {
    const fix = 'Give it an object with properties. After a transform, say what comes out: .pipe(z.object({ … })).';
    return [[name, "its schema's output has no properties, so nothing could be sent.", fix]];
  }
  if (side === 'input' && hasRules(dto))
    return [
      [name, "only its schema validates it, so class-validator's rules would not run.", 'Move them into the schema.'],
    ];
  return [...strayDecorators(dto), ...(side === 'input' ? ignoredDecorators(dto) : [])];
}

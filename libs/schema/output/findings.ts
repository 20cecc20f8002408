import { ENVELOPE_MEMBERS } from '../../wire/index.js';
import { isSequelizeModel } from '../records/index.js';
import { standardProblemsOf } from '../standard/problems.js';
import { reachableFrom } from './content.js';
import { declaredPropertiesOf, instanceFieldsOf } from './declarations.js';
import { holdsUnknownObjects } from './loose-objects.js';
import type { Field, Shape } from './shape.js';
import { isUnexposedComputation } from './shown.js';
import { excludesProperty, hasExcludedPrefix, isExposed, needsExposure } from './visibility.js';

/** Each finding as its member and its text. */
type Check = (shape: Shape, fields: Field[], atTop: boolean) => [string, string][];

/** An entity whose only decorator is the `@Exclude` on its password counts too. */
const isEmpty = ({ dto }: Shape): boolean =>
  declaredPropertiesOf(dto).every((property) => excludesProperty(dto, property, {}) && !isExposed(dto, property));

const sharedNames: Check = (_shape, fields) =>
  fields.flatMap((field): [string, string][] => {
    const { property, name } = field;
    const first = fields.find((other) => other.name === name);
    if (!first || first === field) return [];
    return [[property, `it goes out as "${name}", and so does ${first.property}. Rename one, or @Exclude() it.`]];
  });

const reservedNames: Check = (_shape, fields, atTop) =>
  fields
    .filter(({ name }) => atTop && ENVELOPE_MEMBERS.includes(name))
    .map(({ property, name }) => [
      property,
      `"${name}" is a member of the document itself. Rename it with @Expose({ name }), or @Exclude() it.`,
    ]);

const emptyClasses: Check = (_shape, fields) =>
  fields.flatMap(({ property, content }): [string, string][] => {
    const { shape, variants } = content();
    if (!shape || variants || !isEmpty(shape)) return [];
    const { name } = shape.dto;
    const fix = `Put @Expose() or a validator on those of ${name} that may go out, or give it a toJSON method.`;
    return [[property, `its class ${name} declares no properties to send, so it would go out as {}. ${fix}`]];
  });

const undecoratedFields: Check = ({ dto, options }) =>
  (isSequelizeModel(dto) ? [] : instanceFieldsOf(dto))
    .filter((field) => !declaredPropertiesOf(dto).includes(field))
    .filter((field) => !needsExposure(dto, options) && !hasExcludedPrefix(field, options))
    .map((field) => [field, 'it has no decorator, so it is not sent. Add @Expose() to send it, or else @Exclude().']);

const unexposedGetters: Check = ({ dto, options, hidden }) =>
  hidden
    .filter((property) => isUnexposedComputation(dto, property))
    .filter((property) => !needsExposure(dto, options) && !excludesProperty(dto, property, options))
    .map((property) => [property, 'a getter or method is sent only with @Expose(). Add that, or else @Exclude().']);

const unknownObjects: Check = (shape, fields) =>
  fields
    .filter((field) => holdsUnknownObjects(shape, field))
    .map(({ property }) => [
      property,
      'nothing says what it holds, so plain objects in it go out whole. ' +
        'Name their class with @Type(() => Item), or say that it is free-form with @Type(() => Object).',
    ]);

const WARNINGS = [
  ['undecorated-property', undecoratedFields],
  ['unexposed-getter', unexposedGetters],
  ['untyped-object', unknownObjects],
] as const;

type Finding = { where: string; text: string };
type ShapeWarning = Finding & { code: (typeof WARNINGS)[number][0] };

/** What start-up should say about a class and those inside it. */
export function shapeFindings(root: Shape): { problems: string[]; warnings: ShapeWarning[] } {
  const shapes = [...reachableFrom(root)].filter((shape) => shape === root || !isEmpty(shape));
  const run = (checks: Check[]): Finding[] =>
    shapes.flatMap((shape) => {
      const fields = shape.fields.filter((field) => shape !== root || !field.embedded);
      const found = checks.flatMap((check) => check(shape, fields, shape === root));
      return found.map(([member, text]) => ({ where: `${shape.dto.name}.${member}`, text }));
    });
  const standard = [...reachableFrom(root)].flatMap(({ dto }) => standardProblemsOf(dto, 'output'));
  if (standard.length > 0)
    return { problems: standard.map(([where, what, fix]) => `${where}: ${what}\n    ${fix}`), warnings: [] };
  const problems = run([sharedNames, reservedNames, emptyClasses]).map(({ where, text }) => `${where}: ${text}`);
  return {
    problems: [...new Set(problems)],
    warnings: WARNINGS.flatMap(([code, check]) => run([check]).map((finding) => ({ code, ...finding }))),
  };
}

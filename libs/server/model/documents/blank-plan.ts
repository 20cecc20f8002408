import { factsOf, shapeFindings, standardProblemsOf, type Class, type Shape } from '../../../schema/index.js';
import type { Draft } from '../draft.js';
import type { Findings } from '../findings.js';
import type { DocumentPlan, NamedSchema, Resource } from '../model.js';
import { reportWrongPropertyOptions } from '../routes/checked-declarations.js';
import { fieldOf, keyOf } from './keys.js';

/** A document's plan before its links and embeds are known. Reports what is wrong with the class itself. */
export function blankPlanOf(
  { findings, schemas }: Draft,
  shape: Shape,
  resource: Resource | undefined,
  borrowed: NamedSchema | undefined,
): DocumentPlan {
  const { dto } = shape;
  findings.add(shapeFindings(shape));
  reportWrongPropertyOptions(dto, findings);
  if (shape.fields.length === 0 && standardProblemsOf(dto, 'output').length === 0) {
    findings.problem(
      dto.name,
      'it declares no property that goes out.',
      'Decorate each with a class-validator rule or @Expose().',
    );
  }
  const lastModified = soleProperty(findings, dto, 'lastModified', '@LastModified');
  return {
    shape,
    schema: borrowed ?? schemas.documentOf(dto),
    resource,
    key: resource && keyOf(resource, shape, findings),
    self: undefined,
    links: [],
    embeds: [],
    embeddables: [],
    revision: soleProperty(findings, dto, 'revision', '@Revision'),
    hasTagInLink: [...factsOf(dto, 'revision').values()].some((fact) => fact?.inLinks === true),
    lastModified: lastModified === undefined ? undefined : fieldOf(shape, lastModified),
  };
}

function soleProperty(
  findings: Findings,
  dto: Class,
  kind: 'revision' | 'lastModified',
  decorator: string,
): string | undefined {
  const [first, second] = factsOf(dto, kind).keys();
  if (second) findings.problem(`${dto.name}.${second}`, `${dto.name}.${first} has ${decorator} too.`, 'Keep one.');
  return first;
}

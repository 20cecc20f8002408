import { shapesInside, type Field } from '../../../schema/index.js';
import { documentsOf, listsOf } from '../../model/documents/all-documents.js';
import type { Findings } from '../../model/findings.js';
import type { LinkPlan, Root, Route } from '../../model/model.js';
import { RESERVED_MEMBERS, structuralNamesOf } from './schemas.js';

export const MEMBER_NAME = /^(?![-_ ])[\w\- \u0080-\u{10ffff}]+(?<![-_ ])$/u;

/** What Halyard itself puts in a `meta`, beside the properties of a page or of a class with no self. */
const IN_META = ['links', 'actions', 'withheld'];

export function reportMemberNames(routes: Route[], roots: Root[], findings: Findings): void {
  const warn = (where: string, name: string, fix: string): void =>
    findings.warn('invalid-member-name', where, `"${name}" is no valid member name in JSON:API.`, fix);
  function checkRel(where: string, rel: string, isRelationship: boolean): void {
    if (!MEMBER_NAME.test(rel) || (isRelationship && RESERVED_MEMBERS.includes(rel)))
      warn(where, rel, 'Choose another rel.');
  }

  const documents = documentsOf(routes);
  const lists = listsOf(routes);
  const fields: Field[] = [
    ...documents.flatMap((plan) =>
      plan.shape.fields.filter(({ name, embedded }) => !embedded && !structuralNamesOf(plan, routes).includes(name)),
    ),
    ...lists.flatMap(({ meta }) => meta?.fields ?? []),
  ];
  for (const { name, member } of new Set([...fields, ...shapesInside(fields).flatMap((shape) => shape.fields)]))
    if (!MEMBER_NAME.test(name)) warn(member, name, 'Rename it with @Expose({ name }).');

  const inMeta = [...documents.filter(({ self }) => !self).map(({ shape }) => shape), ...lists.map(({ meta }) => meta)];
  for (const { name, member } of new Set(inMeta.flatMap((shape) => shape?.fields ?? []))) {
    const what = `in JSON:API it goes under meta, where Halyard's own "${name}" takes its place.`;
    if (IN_META.includes(name)) findings.warn('invalid-member-name', member, what, 'Rename it with @Expose({ name }).');
  }

  const links: LinkPlan[] = [...documents, ...lists, ...roots].flatMap((holder) => holder.links);
  for (const { rel, keys, target } of links) checkRel(keys?.member ?? target.name, rel, keys !== undefined);
  for (const { rel, field } of documents.flatMap(({ embeds }) => embeds)) checkRel(field.member, rel, true);
}

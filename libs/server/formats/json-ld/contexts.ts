import { factsOf, SchemaWalk, type Class } from '../../../schema/index.js';
import { groupBy, memoized } from '../../../wire/index.js';
import { declaredOnClass } from '../../api/declarations.js';
import { allEmbedsOf, documentsOf, listsOf } from '../../model/documents/all-documents.js';
import type { Findings } from '../../model/findings.js';
import type { Api, DocumentPlan, NamedSchema, Route } from '../../model/model.js';
import { isAbsoluteUrl } from '../../model/routes/decorator-expectations.js';
import { PAGING_MEMBERS } from '../../model/routes/results.js';
import { AS_LIST, bodyTerms, isKeyword, ownIri, propertyTerms, VOCABULARY, type Terms } from './terms.js';

const BASE: Terms = { '@version': 1.1, '@vocab': VOCABULARY, $schema: null, _links: null, _embedded: '@nest' };

export const fileOf = ({ name }: Pick<NamedSchema, 'name'>): string => `${encodeURIComponent(name)}.jsonld`;

/** The class's `@Term`, else its name in the API's own vocabulary. */
export const typeTermOf = (dto: Class): string => declaredOnClass(dto, 'term') ?? dto.name;

/** A number cannot be coerced to an IRI, so a `@Related` property hands its meaning to a member named by its rel. */
function documentTerms(plans: DocumentPlan[]): Terms {
  const terms = propertyTerms(plans.map(({ shape }) => shape)) as Record<string, Terms | null>;
  const meanings = { ...terms };
  // One subclass's rel may be another's property.
  const define = (rel: string, many: boolean, definition: Terms): void => {
    if (meanings[rel]?.['@type'] !== '@json') terms[rel] = { ...definition, ...(many && AS_LIST) };
  };
  for (const { rel, keys } of plans.flatMap(({ links }) => links)) {
    if (!keys || isKeyword(keys.name)) continue;
    terms[keys.name] = null;
    define(rel, keys.many, { '@id': meanings[keys.name]!['@id'], '@type': '@id' });
  }
  for (const { rel, field, document, linked } of plans.flatMap(allEmbedsOf))
    define(rel, field.many, { ...(linked ? meanings[field.name] : terms[rel]), '@context': fileOf(document.schema) });
  return terms;
}

/** A JSON-LD context for each document and each body, under its schema's name. */
export const contextsOf = memoized(({ routes, roots, formats }: Api): Record<string, { '@context': Terms }> => {
  const contexts: Record<string, { '@context': Terms }> = {};
  const unread = formats.flatMap(({ ownMembers = [] }) => ownMembers.map((name) => [name, null] as const));
  const base = { ...BASE, ...Object.fromEntries(unread) };
  const add = (name: string, terms: Terms): void => {
    contexts[name] = { '@context': { ...base, ...contexts[name]?.['@context'], ...terms } };
  };
  for (const { schema } of roots) add(schema.name, {});
  for (const [name, plans] of groupBy(documentsOf(routes), ({ schema }) => schema.name))
    add(name, documentTerms(plans));
  for (const { body } of routes) {
    const whole = body?.inputs.find(({ key }) => key === undefined)?.dto;
    if (body) add(body.schema.name, whole ? bodyTerms(whole, new SchemaWalk(body.schema.schema)) : {});
  }

  for (const [name, results] of groupBy(listsOf(routes), ({ schema }) => schema.name)) {
    add(name, {
      ...Object.fromEntries(PAGING_MEMBERS.map((member) => [member, ownIri(member)])),
      ...propertyTerms(results.flatMap(({ meta }) => meta ?? [])),
      item: { '@id': ownIri('item'), ...AS_LIST, '@context': fileOf(results[0].document.schema) },
    });
  }
  return contexts;
});

export function reportBadTerms(routes: Route[], findings: Findings): void {
  const bodies = routes.flatMap(({ body }) => body?.inputs.flatMap(({ dto }) => dto ?? []) ?? []);
  for (const dto of new Set([...documentsOf(routes).map(({ shape }) => shape.dto), ...bodies])) {
    const ofProperties = [...factsOf(dto, 'term')].map(([property, iri]) => [`${dto.name}.${property}`, iri]);
    for (const [where, iri] of [[dto.name, declaredOnClass(dto, 'term')], ...ofProperties]) {
      if (iri === undefined || (isAbsoluteUrl(iri) && /^(urn:|tag:|\w+:\/\/)/.test(iri))) continue;
      findings.problem(
        where!,
        `@Term("${iri}") is no absolute IRI.`,
        "Write it whole, such as 'https://schema.org/name'.",
      );
    }
  }
}

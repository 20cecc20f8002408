import {
  factsOf,
  holdsDates,
  inputFields,
  shapesIn,
  type Class,
  type Field,
  type Shape,
} from '../../../schema/index.js';
import { declaredOnClass } from '../../api/declarations.js';
import { allEmbedsOf, documentsOf } from '../../model/documents/all-documents.js';
import type { Findings } from '../../model/findings.js';
import type { Api, DocumentPlan, NamedSchema, Route } from '../../model/model.js';
import { isAbsoluteUrl } from '../../model/routes/checked-declarations.js';
import { PAGING_MEMBERS } from '../../model/routes/results.js';

type Terms = Record<string, unknown>;

/** Relative to a context's URL, so that it is the same in every version and holds no origin until it is served. */
export const VOCABULARY = '../vocabulary#';

const BASE: Terms = { '@version': 1.1, '@vocab': VOCABULARY, $schema: null, _links: null, _embedded: '@nest' };
const DATE_TIME = 'http://www.w3.org/2001/XMLSchema#dateTime';

const fileOf = ({ name }: NamedSchema): string => `${encodeURIComponent(name)}.jsonld`;
const ownIri = (name: string): string => VOCABULARY + encodeURIComponent(name);

/** The class's `@Term`, else its name in the API's own vocabulary. */
export const typeTermOf = (dto: Class): string => declaredOnClass(dto, 'term') ?? dto.name;

function nestedTerms(field: Field, ancestors: Shape[]): Terms {
  const shapes = shapesIn(field.content()).filter((inner) => !ancestors.includes(inner));
  return Object.assign({}, ...shapes.map((inner) => propertyTerms(inner, ancestors))) as Terms;
}

/** Each property is named, also one with no term: a term of the same name would otherwise reach it from outside. */
function propertyTerms(shape: Shape, ancestors: Shape[] = []): Terms {
  const terms = factsOf(shape.dto, 'term');
  const entries = shape.fields.map((field) => {
    const nested = field.embedded ? {} : nestedTerms(field, [...ancestors, shape]);
    const isDate = !field.transformed && holdsDates(shape.dto, field.property);
    const definition = {
      '@id': terms.get(field.property) ?? ownIri(field.name),
      ...(isDate && { '@type': DATE_TIME }),
      ...(Object.keys(nested).length > 0 && { '@context': nested }),
    };
    return [field.name, definition] as const;
  });
  return Object.fromEntries(entries);
}

/** A number cannot be coerced to an IRI, so a `@Related` property hands its meaning to a member named by its rel. */
function documentTerms(plan: DocumentPlan): Terms {
  const { shape, links } = plan;
  const terms = propertyTerms(shape) as Record<string, Terms | null>;
  const meanings = { ...terms };
  for (const { rel, keys } of links) {
    if (keys)
      Object.assign(terms, { [keys.name]: null, [rel]: { '@id': meanings[keys.name]!['@id'], '@type': '@id' } });
  }
  for (const { rel, field, document, linked } of allEmbedsOf(plan)) {
    terms[rel] = { ...(linked ? meanings[field.name] : terms[rel]), '@context': fileOf(document.schema) };
  }
  return terms;
}

function bodyTerms(dto: Class, ancestors: Class[] = []): Terms {
  const terms = factsOf(dto, 'term');
  const entries = inputFields(dto).map(({ property, name, nested }) => {
    const inner = nested
      .filter((type) => type !== dto && !ancestors.includes(type))
      .map((type) => bodyTerms(type, [...ancestors, dto]));
    return [
      name,
      {
        '@id': terms.get(property) ?? ownIri(name),
        ...(inner.length > 0 && { '@context': Object.assign({}, ...inner) as Terms }),
      },
    ] as const;
  });
  return Object.fromEntries(entries);
}

/** A JSON-LD context for each document and each body, under its schema's name. */
export function contextsOf({ routes, roots }: Api): Record<string, Terms> {
  const contexts: Record<string, { '@context': Terms }> = {};
  const add = ({ name }: NamedSchema, terms: Terms): void => {
    contexts[name] = { '@context': { ...BASE, ...contexts[name]?.['@context'], ...terms } };
  };
  for (const { schema } of roots) add(schema, {});
  for (const document of documentsOf(routes)) add(document.schema, documentTerms(document));
  for (const { result, body } of routes) {
    const whole = body?.inputs.find(({ key }) => key === undefined)?.dto;
    if (body) add(body.schema, whole ? bodyTerms(whole) : {});
    if (result.kind !== 'list') continue;
    add(result.schema, {
      ...Object.fromEntries(PAGING_MEMBERS.map((name) => [name, ownIri(name)])),
      ...(result.meta && propertyTerms(result.meta)),
      item: { '@id': ownIri('item'), '@container': '@list', '@context': fileOf(result.document.schema) },
    });
  }
  return contexts;
}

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

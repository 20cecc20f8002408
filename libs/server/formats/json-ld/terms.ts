import {
  factsOf,
  holdsDates,
  inputFields,
  SchemaWalk,
  shapesIn,
  shapesInside,
  valueFormOf,
  type Class,
  type Field,
  type Shape,
} from '../../../schema/index.js';
import { groupBy, memoized } from '../../../wire/index.js';

export type Terms = Record<string, unknown>;

/** Relative to a context's URL, so that it is the same in every version and holds no origin until it is served. */
export const VOCABULARY = '../vocabulary#';

/** A processor does not look inside a JSON literal. */
export const AS_JSON = { '@type': '@json' };
export const AS_LIST = { '@container': '@list' };
const AS_DATE = { '@type': 'http://www.w3.org/2001/XMLSchema#dateTime' };

export const ownIri = (name: string): string => VOCABULARY + encodeURIComponent(name);

/** No context can say what such a member means. */
export const isKeyword = (name: string): boolean => name === '' || /^@[a-z]+$/i.test(name);

/** A quick look at JSON text. Where it says no, no name at any depth is a keyword. */
export const mayHoldKeyword = (json: string): boolean => json.includes('"@') || json.includes('"":');

/** A name that looks like an IRI can only mean itself. */
const meaning = (name: string, iri: string | undefined): Terms =>
  /:[^:]|\//.test(name) ? {} : { '@id': iri ?? ownIri(name) };

/** The shapes of which an object has one. They share a context, so a term must suit them all. */
type Level = Shape[];
type Use = { shape: Shape; field: Field };

const levelOf = (shapes: Shape[]): Level => [...new Set(shapes.flatMap((shape) => [shape, ...(shape.branches ?? [])]))];
const usesIn = (level: Level): Use[] => level.flatMap((shape) => shape.fields.map((field) => ({ shape, field })));
const formOf = memoized((shape: Shape) => memoized((field: Field) => valueFormOf(shape, field)));

/** Terms reach inward, so a class that recurs keeps those that it had further out, unless another has the same name. */
function canInherit(name: string, [top]: Level[]): boolean {
  const all = levelOf([...top, ...shapesInside(top.flatMap(({ fields }) => fields))]);
  return usesIn(all).filter(({ field }) => field.name === name).length === 1;
}

function scopedTerms(level: Level, outer: Level[]): Terms {
  const known = outer.findLast((shapes) => level.every((shape) => shapes.includes(shape)));
  if (known && known === outer.at(-1) && outer.length > 1) return {};
  return termsAt(known ?? level, outer, known !== undefined);
}

/** Undefined where the term from further out holds. */
function definitionOf(name: string, uses: Use[], levels: Level[], recurs: boolean): Terms | undefined {
  const id = meaning(
    name,
    uses.map(({ shape, field }) => factsOf(shape.dto, 'term').get(field.property)).findLast(Boolean),
  );
  const values = uses.filter(({ field }) => !field.embedded || levels.length > 1);
  const forms = new Set(values.map(({ shape, field }) => formOf(shape)(field)));
  const inner = levelOf(values.flatMap(({ field }) => shapesIn(field.content())));
  if (forms.has('free') || forms.size > 1 || usesIn(inner).some(({ field }) => isKeyword(field.name)))
    return { ...id, ...AS_JSON };
  if (recurs && inner.length > 0)
    return canInherit(name, levels) && !uses[0].field.embedded ? undefined : { ...id, ...AS_JSON };

  const nested = inner.length > 0 ? scopedTerms(inner, levels) : {};
  return {
    ...id,
    ...(uses.every(({ shape, field }) => !field.transformed && holdsDates(shape.dto, field.property)) && AS_DATE),
    ...(forms.has('list') && AS_LIST),
    ...(Object.keys(nested).length > 0 && { '@context': nested }),
  };
}

function termsAt(level: Level, outer: Level[], recurs: boolean): Terms {
  const entries = [...groupBy(usesIn(level), ({ field }) => field.name)]
    .filter(([name]) => !isKeyword(name))
    .map(([name, uses]) => [name, definitionOf(name, uses, [...outer, level], recurs)] as const);
  return Object.fromEntries(entries.filter(([, definition]) => definition));
}

/** Each property is named, also one with no term: a term of the same name would otherwise reach it from outside. */
export const propertyTerms = (shapes: Shape[]): Terms => termsAt(levelOf(shapes), [], false);

function bodyForm(schema: SchemaWalk, isShaped: boolean): Terms {
  const { types } = schema;
  const isList = types.has('array');
  const held = isList ? schema.items().types : types;
  const isDeclared = isShaped || (held.size > 0 && !held.has('object') && !held.has('array'));
  return !isDeclared || (isList && types.size > 1) ? AS_JSON : isList ? AS_LIST : {};
}

export function bodyTerms(dto: Class, schema: SchemaWalk, ancestors: Class[] = []): Terms {
  const terms = factsOf(dto, 'term');
  const object = schema.types.has('array') ? schema.items() : schema;
  const entries = inputFields(dto)
    .filter(({ name }) => !isKeyword(name))
    .map(({ property, name, nested }) => {
      const inner = nested
        .filter((type) => type !== dto && !ancestors.includes(type))
        .map((type) => bodyTerms(type, object.property(name), [...ancestors, dto]));
      const definition = {
        ...meaning(name, terms.get(property)),
        ...bodyForm(object.property(name), nested.length > 0),
        ...(inner.length > 0 && { '@context': Object.assign({}, ...inner) as Terms }),
      };
      return [name, definition] as const;
    });
  return Object.fromEntries(entries);
}

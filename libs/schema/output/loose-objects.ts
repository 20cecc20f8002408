import { factsOf } from '../facts.js';
import { apiPropertiesOf, apiTypeOf } from './api-property.js';
import { allRulesOf } from './declarations.js';
import { isKindOf, reflectedTypeOf, typeDecoratorOf } from './declared-type.js';
import type { Field, Shape } from './shape.js';

/** A field has no class for its objects, and no sign that it holds none or that they are meant to be free-form. */
export function holdsUnknownObjects(
  { dto }: Shape,
  { property, content, transformed, many, related, standard }: Field,
): boolean {
  if (standard || content().shape || transformed || related || typeDecoratorOf(dto, property)) return false;
  const { rules = [], nested } = allRulesOf(dto).get(property) ?? {};
  if (nested) return true;
  if (!many && !isKindOf(reflectedTypeOf(dto, property), 'Map')) return false;

  const api = apiPropertiesOf(dto).get(property);
  const { type, depth } = apiTypeOf(api);
  const documented = (depth > 0 && type !== Array) || api?.items || api?.enum || api?.additionalProperties;
  const annotated = factsOf(dto, 'jsonSchema').has(property);
  return !documented && !annotated && !rules.some((rule) => rule.each);
}

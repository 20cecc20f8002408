// Only a document has `_links` and `_embedded`. Deeper down, a property goes out as any other does.
import { factsOf, inputFields, shapesInside, type Facts, type Shape } from '../../../schema/index.js';
import { memoized } from '../../../wire/index.js';
import { targetResourceOf } from '../documents/related-links.js';
import type { Draft } from '../draft.js';

/** Each `@Related` that gives a form its choices, and so has a use even where it gives no link. */
const relatedInForms = memoized(({ resources }: Draft): Set<Facts['related']> => {
  const inputs = resources.flatMap(({ routes }) => routes).flatMap(({ body, query }) => [body, query]);
  const classes = new Set(inputs.flatMap((part) => part?.inputs ?? []).flatMap(({ dto }) => dto ?? []));
  for (const dto of classes) for (const { nested } of inputFields(dto)) nested.forEach((inner) => classes.add(inner));
  return new Set([...classes].flatMap((dto) => [...factsOf(dto, 'related').values()]));
});

function warnOfRelated(draft: Draft, { dto }: Shape, holder: string): void {
  if (draft.resources.some((resource) => resource.dto === dto)) return;
  for (const [property, fact] of factsOf(dto, 'related')) {
    if (relatedInForms(draft).has(fact)) continue;
    draft.findings.warn(
      'ignored-related',
      `${dto.name}.${property}`,
      `inside ${holder}, ${dto.name} is no document, so @Related gives no "${fact.rel}" link.`,
      `Make ${dto.name} a resource and embed that, or move @Related to a property of the resource.`,
    );
  }
}

/** No self is asked there, so a guarded resource would go out to anybody. */
function reportEmbedded(draft: Draft, { dto, fields }: Shape, holder: string, version: string | undefined): void {
  for (const { property } of fields.filter(({ embedded }) => embedded)) {
    const where = `${dto.name}.${property}`;
    const { target } = factsOf(dto, 'embedded').get(property)!;
    const self = targetResourceOf(draft, '@Embedded', target, version, where)?.self;
    const what = `inside ${holder}, ${dto.name} is no document, so @Embedded gives an ordinary property`;
    const fix = `Make ${dto.name} a resource and embed that, or replace @Embedded with @Type.`;
    if (self?.policy || self?.linkGuards.length)
      draft.findings.problem(where, `${what}, also for callers whom ${self.name} refuses.`, fix);
    else draft.findings.warn('ignored-embedded', where, `${what}.`, fix);
  }
}

export function reportRelationsInsideValues(draft: Draft, { dto, fields }: Shape, version: string | undefined): void {
  for (const inner of shapesInside(fields.filter(({ embedded }) => !embedded))) {
    warnOfRelated(draft, inner, dto.name);
    reportEmbedded(draft, inner, dto.name, version);
  }
}

export function reportRelationsInMeta(draft: Draft, meta: Shape, version: string | undefined): void {
  warnOfRelated(draft, meta, 'a page');
  for (const { property } of meta.fields.filter(({ embedded }) => embedded)) {
    const where = `${meta.dto.name}.${property}`;
    draft.findings.warn(
      'ignored-embedded',
      where,
      'a page embeds only its items, so this is left out.',
      'Replace @Embedded with @Type.',
    );
  }
  reportRelationsInsideValues(draft, meta, version);
}

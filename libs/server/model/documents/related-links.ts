import { factsOf, isStandardSchema, type Class, type Facts, type Field, type Shape } from '../../../schema/index.js';
import { isDto } from '../../nest/read/responses.js';
import { BARE_SCHEMA, wrapIt } from '../checks/schema-types.js';
import type { Draft } from '../draft.js';
import { IMPORT_CYCLE_FIX } from '../findings.js';
import type { DocumentPlan, LinkPlan, Resource, Source } from '../model.js';
import { isRel } from '../routes/decorator-expectations.js';
import { isRaw } from '../routes/result-types.js';
import { serverOf } from '../routes/servers.js';
import { addressOf, requestSource } from './address.js';
import { fieldOf, namedField, namesakeOf, reportUnknownParameters } from './keys.js';

/** The resource that `@Related` or `@Embedded` points to. */
export function targetResourceOf(
  draft: Draft,
  decorator: string,
  target: () => Class | [Class],
  version: string | undefined,
  where: string,
): Resource | undefined {
  const [dto] = [target()].flat();
  if (isStandardSchema(dto))
    return void draft.findings.problem(where, `${decorator} ${BARE_SCHEMA}`, wrapIt('() => Dto'));
  if (!isDto(dto)) {
    draft.findings.problem(
      where,
      `${decorator} was not given a function that returns a class.`,
      `Write () => Dto. If it has that: ${IMPORT_CYCLE_FIX}`,
    );
    return undefined;
  }
  const resource = serverOf(draft, dto, version, where);
  if (resource) return resource;
  draft.findings.problem(
    where,
    `${decorator} points to ${dto.name}, which no controller serves.`,
    `Put @Hal(${dto.name}) on a controller that has a GET ':id' route.`,
  );
  return undefined;
}

function relatedLink(
  draft: Draft,
  shape: Shape,
  key: Field | undefined,
  keys: Field,
  fact: Facts['related'],
  version: string | undefined,
): LinkPlan | undefined {
  const { findings } = draft;
  const where = `${shape.dto.name}.${keys.property}`;
  const self = targetResourceOf(draft, '@Related', fact.target, version, where)?.self;
  if (!self) return undefined;
  const { parameters } = self.path;
  if (parameters.length === 0) {
    findings.problem(
      where,
      `@Related points to ${self.path.text}, which takes no key.`,
      "Mark a controller with a GET ':id' route as canonical.",
    );
  }
  reportUnknownParameters(self, fact.params ?? {}, where, findings);

  const sources = parameters.map(({ name }, index): Source => {
    if (index === parameters.length - 1) return { from: 'key', field: keys };
    const mapped = fact.params?.[name];
    if (mapped) return { from: 'resource', field: namedField(shape, mapped, where, findings) };
    const field = namesakeOf(shape, name);
    if (field && field !== key) return { from: 'resource', field };
    const source = requestSource(self, name, fact.sameParent);
    if (source.from === 'request' && !source.shared) {
      findings.problem(
        where,
        `the link to ${self.path.text} needs :${name}, but ${shape.dto.name} has no such property.`,
        `Add it, or give @Related { params: { ${name}: 'property' } }, or { sameParent: true } to take it from the request.`,
      );
    }
    return source;
  });
  return {
    rel: fact.rel,
    target: self,
    address: addressOf(self, sources),
    keys,
    describedby: isRaw(self) ? undefined : draft.schemas.documentOf(self.resource.dto!),
  };
}

export function relatedLinksOf(draft: Draft, { shape, key }: DocumentPlan, version: string | undefined): LinkPlan[] {
  return [...factsOf(shape.dto, 'related')].flatMap(([property, fact]) => {
    const where = `${shape.dto.name}.${property}`;
    const keys = fieldOf(shape, property);
    if (!isRel(fact.rel))
      draft.findings.problem(where, '@Related has no rel.', "Write @Related('customer', () => Customer).");
    else if (keys) return relatedLink(draft, shape, key, keys, fact, version) ?? [];
    else
      draft.findings.warn(
        'ignored-related',
        where,
        `it is hidden or embedded, so it gives no "${fact.rel}" link.`,
        'Put @Related on a key that goes out.',
      );
    return [];
  });
}

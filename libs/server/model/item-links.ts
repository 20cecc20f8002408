import type { Field, Shape } from '../../schema/index.js';
import { addressOf, queryTemplateOf, requestSource, type Source } from './address.js';
import type { Findings } from './findings.js';
import type { LinkPlan, Resource, Route } from './model.js';
import { schemaNameOf, snakeCase } from './names.js';

export const fieldOf = (shape: Shape, property: string): Field | undefined =>
  shape.fields.find((field) => field.property === property && !field.embedded);

/** A property that the user named for a URL. Naming a hidden one is the way to put it in URLs alone. */
export function namedField(shape: Shape, property: string, where: string, findings: Findings): Field {
  const field = fieldOf(shape, property);
  if (!field && !shape.hidden.includes(property)) {
    findings.problem(
      where,
      `${shape.dto.name} declares no property "${property}".`,
      'Name one that it has, or declare this one with @Expose().',
    );
  }
  const read = (source: object): unknown => (source as Record<string, unknown>)[property];
  return field ?? ({ property, name: property, many: false, embedded: false, read } as Field);
}

/** The route whose path is an item's: self, else the first of the item's actions. */
const anchorOf = ({ self, routes }: Resource): Route | undefined => self ?? routes.find(({ role }) => role === 'item');

/** The property that fills the last parameter of an item's path. */
export function keyOf(resource: Resource, shape: Shape, findings: Findings): Field | undefined {
  const name = resource.itemPath?.parameters.at(-1)?.name;
  if (name === undefined) return undefined;
  const anchor = anchorOf(resource)!;
  const named = anchor.declared.self?.params?.[name] ?? resource.options.key;
  if (named !== undefined) return namedField(shape, named, anchor.name, findings);

  const hidden = shape.hidden.includes(name) ? name : shape.hidden.find((property) => property === 'id');
  const field = fieldOf(shape, name) ?? (hidden === name ? undefined : fieldOf(shape, 'id'));
  if (field) return field;
  const dto = shape.dto.name;
  const what = `the path ${anchor.path.text} needs :${name}, but`;
  if (hidden)
    findings.problem(
      anchor.name,
      `${what} ${dto}.${hidden} is hidden.`,
      `To show it in URLs all the same, write @Hal(${dto}, { key: '${hidden}' }).`,
    );
  else
    findings.problem(
      anchor.name,
      `${what} ${dto} declares ${name === 'id' ? 'no id' : `neither ${name} nor id`}.`,
      `Declare it with @Expose(), or name the key: @Hal(${dto}, { key: '…' }).`,
    );
  return undefined;
}

/** Where each parameter of an item's path comes from. */
export function itemSources(resource: Resource, shape: Shape, key: Field | undefined, findings: Findings): Source[] {
  const anchor = anchorOf(resource);
  const parameters = resource.itemPath?.parameters ?? [];
  const mapped = resource.self?.declared.self?.params ?? {};
  if (anchor) reportUnknownParameters(anchor, mapped, anchor.name, findings);
  return parameters.map(({ name }, index): Source => {
    if (index === parameters.length - 1 && key) return { from: 'resource', field: key };
    const field = mapped[name] ? namedField(shape, mapped[name], anchor!.name, findings) : fieldOf(shape, name);
    return field && field !== key ? { from: 'resource', field } : requestSource(anchor!, name, !key);
  });
}

export function reportUnknownParameters(
  route: Route,
  mapped: Record<string, string>,
  where: string,
  findings: Findings,
): void {
  for (const name of Object.keys(mapped)) {
    if (route.path.parameters.some((parameter) => parameter.name === name)) continue;
    findings.problem(
      where,
      `params maps "${name}", but the path ${route.path.text} has no such parameter.`,
      "Write params: { parameter: 'property' }.",
    );
  }
}

/** A route may call the key's parameter something else than self does. That is safe to guess only if it is plain. */
function isNameOfKey(name: string, key: Field, shape: Shape): boolean {
  return [key.property, `${schemaNameOf(shape.dto)} ${key.property}`].map(snakeCase).includes(snakeCase(name));
}

export function itemLink(route: Route, resource: Resource, shape: Shape, base: Source[], findings: Findings): LinkPlan {
  const mapped = route.declared.action?.params ?? {};
  reportUnknownParameters(route, mapped, route.name, findings);
  const sources = route.path.parameters.map(({ name }, index): Source | undefined => {
    const inherited: Source | undefined = base[index];
    const own = inherited?.from === 'resource' ? inherited.field : undefined;
    const renamed = own && name !== resource.itemPath!.parameters[index].name && !isNameOfKey(name, own, shape);
    const field = mapped[name]
      ? namedField(shape, mapped[name], route.name, findings)
      : renamed
        ? fieldOf(shape, name)
        : undefined;
    if (renamed && !field) {
      findings.problem(
        route.name,
        `the path ${route.path.text} needs :${name}, but ${shape.dto.name} has no such property.`,
        `Add it, or map it: @Action({ params: { ${name}: '${own.property}' } }).`,
      );
    }
    if (!field || field.property === own?.property) return inherited;
    if (inherited && route.loads) {
      findings.problem(
        route.name,
        `:${name} holds ${shape.dto.name}.${field.property}, by which self cannot load the resource.`,
        'Use the same parameters as self, or drop the policy and @Current().',
      );
    }
    return { from: 'resource', field };
  });
  return { rel: route.rel, target: route, address: addressOf(route, sources, queryTemplateOf(route)) };
}

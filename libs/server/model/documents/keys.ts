import { instanceFieldsOf, type Content, type Field, type Shape } from '../../../schema/index.js';
import type { Findings } from '../findings.js';
import type { Resource, Route, Source } from '../model.js';
import { isSingleton } from '../routes/roles.js';
import { requestSource } from './address.js';

export const fieldOf = (shape: Shape, property: string): Field | undefined =>
  shape.fields.find((field) => field.property === property && !field.embedded);

/** The property that a path parameter is named after, in the class or on the wire. */
export const namesakeOf = (shape: Shape, parameter: string): Field | undefined =>
  fieldOf(shape, parameter) ?? shape.fields.find(({ name, embedded }) => name === parameter && !embedded);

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
  const content = (): Content => ({ options: shape.options });
  return (
    field ??
    ({
      property,
      name: property,
      member: `${shape.dto.name}.${property}`,
      many: false,
      embedded: false,
      read,
      content,
    } as Field)
  );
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

/** The route whose path is an item's: self, else the first of the item's actions. */
const anchorOf = ({ self, routes }: Resource): Route | undefined => self ?? routes.find(({ role }) => role === 'item');

/** What keeps a property that the class has from filling a URL, and the way out. */
function obstacleTo(property: string, { dto, hidden }: Shape): [what: string, fix: string] | undefined {
  const member = `${dto.name}.${property}`;
  if (hidden.includes(property))
    return [
      `${member} is hidden.`,
      `To show it in URLs all the same, write @Hal(${dto.name}, { key: '${property}' }).`,
    ];
  if (instanceFieldsOf(dto).includes(property)) return [`${member} has no decorator.`, 'Declare it with @Expose().'];
  return undefined;
}

/** `id`, for a parameter that no property is named after. */
function idFor(name: string, resource: Resource, shape: Shape, findings: Findings): Field | undefined {
  const { name: where, path } = anchorOf(resource)!;
  const dto = shape.dto.name;
  const obstacle = name === 'id' ? undefined : obstacleTo(name, shape);
  const id = obstacle ? undefined : fieldOf(shape, 'id');
  if (!id) {
    const [what, fix] = obstacle ??
      obstacleTo('id', shape) ?? [
        `${dto} declares ${name === 'id' ? 'no id' : `neither ${name} nor id`}.`,
        `Declare it with @Expose(), or name the key: @Hal(${dto}, { key: '…' }).`,
      ];
    findings.problem(where, `the path ${path.text} needs :${name}, but ${what}`, fix);
  } else if (!/(id|key|pk)$/i.test(name) || (resource.parent && isSingleton(resource))) {
    findings.warn(
      'guessed-key',
      where,
      `:${name} is filled from ${dto}.id, since ${dto} has no ${name}.`,
      `Add that property, or confirm it: @Hal(${dto}, { key: 'id' }).`,
    );
  }
  return id;
}

/** The property that fills the last parameter of an item's path. */
export function keyOf(resource: Resource, shape: Shape, findings: Findings): Field | undefined {
  const name = resource.itemPath?.parameters.at(-1)?.name;
  if (name === undefined) return undefined;
  const anchor = anchorOf(resource)!;
  const named = anchor.declared.self?.params?.[name] ?? resource.options.key;
  if (named !== undefined) return namedField(shape, named, anchor.name, findings);
  return namesakeOf(shape, name) ?? idFor(name, resource, shape, findings);
}

/** Where each parameter of an item's path comes from. */
export function itemSources(resource: Resource, shape: Shape, findings: Findings): Source[] {
  const anchor = anchorOf(resource);
  if (!anchor) return [];
  const key = keyOf(resource, shape, findings);
  const mapped = anchor.declared.self?.params ?? {};
  reportUnknownParameters(anchor, mapped, anchor.name, findings);
  return resource.itemPath!.parameters.map(({ name }, index, { length }): Source => {
    if (index === length - 1 && key) return { from: 'resource', field: key };
    const field = mapped[name] ? namedField(shape, mapped[name], anchor.name, findings) : namesakeOf(shape, name);
    return field && field !== key ? { from: 'resource', field } : requestSource(anchor, name);
  });
}

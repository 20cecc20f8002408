import { shapeOf } from '../../../schema/index.js';
import { namedField, namesakeOf } from '../documents/keys.js';
import type { Draft } from '../draft.js';
import type { Resource } from '../model.js';
import { isOfItem, isSingleton } from './roles.js';

/** Whether its parent is loaded first. An ancestor's is, unless that says that it guards itself. */
export const hasCheckedParent = ({ options, parent }: Resource, isAncestor = false): boolean =>
  parent?.self?.result.kind === 'single' && (options.parent ?? isAncestor);

/** The properties in which an item holds the parameters of its parent's path, hidden ones too. */
function parentKeysOf({ findings }: Draft, { self, parent, dto }: Resource): Resource['parentKeys'] {
  if (!self || !parent?.self) return [];
  const shape = shapeOf(dto!, self.serialization);
  const mapped = self.declared.self?.params ?? {};
  return self.path.parameters.slice(0, parent.self.path.parameters.length).flatMap(({ name }, index) => {
    const property =
      mapped[name] ?? namesakeOf(shape, name)?.property ?? shape.hidden.find((hidden) => hidden === name);
    const isOwnKey = !mapped[name] && property === 'id';
    return property === undefined || isOwnKey ? [] : { index, field: namedField(shape, property, self.name, findings) };
  });
}

/** Call this once each route's serialization is known. */
export function findParentKeys(draft: Draft): void {
  const checked = new Set(draft.resources.filter(({ options }) => options.parent));
  for (const resource of checked) {
    resource.parentKeys = parentKeysOf(draft, resource);
    if (resource.parent && resource.parent.options.parent !== false) checked.add(resource.parent);
  }
}

export function reportUncheckedParent({ findings }: Draft, resource: Resource): void {
  const { controller, options, parent, parentKeys, routes, dto, self } = resource;
  if (!options.parent) return;
  if (!hasCheckedParent(resource)) {
    return findings.problem(
      controller.name,
      parent
        ? `it has parent: true, but ${parent.self!.name} does not return its resource.`
        : `it has parent: true, but its path ${resource.path.text} lies below no resource's self.`,
      "Give the parent a @Hal controller with a GET ':id' route that returns it, or remove the option.",
    );
  }
  const last = parent!.self!.path.parameters.length - 1;
  const item = routes.find(isOfItem);
  // An item that has no key of its own can be only this parent's.
  if (!item || last < 0 || isSingleton(resource) || parentKeys.some(({ index }) => index === last)) return;
  const { name } = item.path.parameters[last];
  findings.warn(
    'unchecked-parent',
    controller.name,
    self
      ? `${dto!.name} holds no ${name}, so Halyard cannot tell an item of another parent from one of this.`
      : 'it has no self, so Halyard cannot tell an item of another parent from one of this.',
    `Let each handler look the item up by :${name} too${self ? `, or declare ${dto!.name}.${name}` : ''}.`,
  );
}

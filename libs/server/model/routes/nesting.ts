import { groupBy } from '../../../wire/index.js';
import type { Resource } from '../model.js';
import { inVersion, nearestTo } from './versions.js';

/** Links each controller whose path lies below another resource's self to the nearest such resource. */
export function assignParents(resources: Resource[]): void {
  const byItemShape = groupBy(
    resources.filter(({ self, itemPath }) => self && itemPath?.shape),
    ({ itemPath }) => itemPath!.shape,
  );
  for (const child of resources) {
    const isOther = ({ controller, itemPath }: Resource): boolean =>
      controller !== child.controller && itemPath!.shape !== (child.self && child.itemPath!.shape);
    const segments = child.path.shape.split('/');
    const parents = segments
      .map((_, index) => byItemShape.get(segments.slice(0, index + 1).join('/'))?.filter(isOther) ?? [])
      .findLast((found) => found.length > 0);
    if (!parents) continue;
    [child.parent] = nearestTo(child.version, parents);
    for (const parent of parents) parent.children.push(child);
  }
  for (const parent of resources) {
    const byPath = groupBy(parent.children, ({ path }) => path.shape);
    parent.children = [...byPath.values()].flatMap((children) => {
      const shown = inVersion(children, parent.version);
      return shown.length > 0 ? shown : nearestTo(parent.version, children);
    });
  }
}

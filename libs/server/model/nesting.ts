import type { Class } from '../../schema/index.js';
import type { Draft } from './draft.js';
import { groupBy } from './group-by.js';
import type { Resource } from './model.js';

/** The resources that a version shows: its own, and neutral ones whose controller has nothing of its own in it. */
export function inVersion(resources: Resource[], version: string | undefined): Resource[] {
  const own = resources.filter((resource) => resource.version === version);
  const controllers = new Set(own.map(({ controller }) => controller));
  return [
    ...own,
    ...resources.filter((resource) => resource.version === undefined && !controllers.has(resource.controller)),
  ];
}

/** Links each controller whose path lies below another resource's self to the nearest such resource. */
export function nest(resources: Resource[]): void {
  const byItemShape = groupBy(
    resources.filter(({ self, itemPath }) => self && itemPath?.shape),
    ({ itemPath }) => itemPath!.shape,
  );
  for (const child of resources) {
    const segments = child.path.shape.split('/');
    const ancestors = segments.map((_, index) => byItemShape.get(segments.slice(0, index + 1).join('/')) ?? []);
    const parents = ancestors
      .map((found) => found.filter(({ controller }) => controller !== child.controller))
      .findLast((found) => found.length > 0);
    if (!parents) continue;
    const sameVersion = parents.filter(({ version }) => child.version === undefined || version === child.version);
    child.parent = (sameVersion.length > 0 ? sameVersion : parents)[0];
    for (const parent of parents) parent.children.push(child);
  }
  for (const parent of resources) {
    const byPath = groupBy(parent.children, ({ path }) => path.shape);
    parent.children = [...byPath.values()].flatMap((children) => {
      const shown = inVersion(children, parent.version);
      return shown.length > 0 ? shown : inVersion(children, children.at(-1)!.version);
    });
  }
}

/** The resource that links to this class lead to: in the same version if possible, and the canonical one of several. */
export function serverOf(
  { resources, findings }: Draft,
  dto: Class,
  version: string | undefined,
  where: string,
): Resource | undefined {
  const all = resources.filter((resource) => resource.dto === dto && resource.self && resource.primary);
  const near = inVersion(all, version);
  const candidates = near.length > 0 ? near : all;
  const canonical = candidates.filter(({ options }) => options.canonical);
  const chosen = canonical.length > 0 ? canonical : candidates;
  const names = [...new Set(chosen.map(({ controller }) => controller))].map(({ name }) => name);
  if (names.length > 1) {
    findings.problem(
      where,
      `${dto.name} is served by ${names.join(' and ')}.`,
      `Mark exactly one with @Hal(${dto.name}, { canonical: true }).`,
    );
  }
  return chosen.at(-1);
}

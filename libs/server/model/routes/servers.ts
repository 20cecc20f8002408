import type { Class } from '../../../schema/index.js';
import type { Draft } from '../draft.js';
import type { Resource, Route } from '../model.js';
import { inVersion, nearestTo } from './versions.js';

/** Its self, such as `/me`, is the URL of one resource, and so cannot be that of any other. */
export const isKeyless = ({ self }: Resource): boolean => self?.path.parameters.length === 0;

const preferring = (some: Resource[], all: Resource[]): Resource[] => (some.length > 0 ? some : all);

/** Those in the same version if there are any, and of them the canonical ones. */
export function nearestServers(all: Resource[], version: string | undefined): Resource[] {
  const near = preferring(inVersion(all, version), all);
  const canonical = near.filter(({ options }) => options.canonical);
  return nearestTo(version, preferring(canonical, near));
}

function choose(
  { findings }: Draft,
  all: Resource[],
  version: string | undefined,
  where: string,
): Resource | undefined {
  const chosen = nearestServers(all, version);
  const controllers = [...new Set(chosen.map(({ controller }) => controller))];
  if (controllers.length > 1) {
    const { name } = chosen[0].dto!;
    findings.problem(
      where,
      `${name} is served by ${controllers.map((controller) => controller.name).join(' and ')}.`,
      `Mark exactly one with @Hal(${name}, { canonical: true }).`,
    );
  }
  return chosen.at(-1);
}

const serversOf = ({ resources }: Draft, dto: Class): Resource[] =>
  resources.filter((resource) => resource.dto === dto && resource.self && resource.primary);

/** The resource that links to this class lead to: in the same version if possible, and the canonical one of several. */
export const serverOf = (draft: Draft, dto: Class, version: string | undefined, where: string): Resource | undefined =>
  choose(draft, serversOf(draft, dto), version, where);

/** As `serverOf`, among the resources that have a URL for each instance. */
export function keyedServerOf(
  draft: Draft,
  dto: Class,
  version: string | undefined,
  where: string,
): Resource | undefined {
  const keyed = serversOf(draft, dto).filter((resource) => !isKeyless(resource));
  return choose(draft, keyed, version, where);
}

/** The resource whose links a route's result carries; undefined where no controller can locate it. */
export function serverOfResult(draft: Draft, route: Route, dto: Class, many: boolean): Resource | undefined {
  const { resource, role, method, name } = route;
  const keyed = (): Resource | undefined => keyedServerOf(draft, dto, resource.version, name);
  if (dto !== resource.dto) return many ? keyed() : serverOf(draft, dto, resource.version, name);

  // `/me/friends` and `/me/manager` give other users than the one at `/me`.
  if (isKeyless(resource)) return many || (method === 'GET' && role !== 'self') ? keyed() : resource;
  const hasLinksOfItsOwn = resource.itemPath ?? resource.options.links;
  return hasLinksOfItsOwn ? resource : (keyed() ?? resource);
}

import { compareVersions } from '../../nest/read/routes.js';
import type { Api, Resource, Root } from '../model.js';

type Version = Resource['version'];

/** The resources that a version shows: its own, and neutral ones whose controller has nothing of its own in it. */
export function inVersion(resources: Resource[], version: Version): Resource[] {
  const own = resources.filter((resource) => resource.version === version);
  const controllers = new Set(own.map(({ controller }) => controller));
  return [
    ...own,
    ...resources.filter((resource) => resource.version === undefined && !controllers.has(resource.controller)),
  ];
}

/** Those of this version; else the neutral ones; else of the latest version before it; else of the earliest after. */
export function nearestTo(version: Version, resources: Resource[]): Resource[] {
  const versions = resources.map((resource) => resource.version).sort(compareVersions);
  const earlier = versions.filter((other) => version === undefined || compareVersions(other, version) < 0);
  const order = [version, undefined, ...earlier.reverse(), ...versions];
  const nearest = order.find((candidate) => versions.includes(candidate));
  return resources.filter((resource) => resource.version === nearest);
}

/** The root of a version, or the first root where that version has none. */
export const rootFor = ({ roots }: Api, version: Version): Root =>
  roots.find((root) => root.version === version) ?? roots[0];

/** The URI versions that have a root. Unversioned routes get one only if a collection or a self is among them. */
export function versionsWithRoot(resources: Resource[]): Version[] {
  const rooted = resources.filter(({ version, collection, self }) => version ?? collection ?? self);
  return rooted.length > 0 ? [...new Set(rooted.map(({ version }) => version))] : [undefined];
}

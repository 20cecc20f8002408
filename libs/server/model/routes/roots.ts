import { SNAPSHOT_REL } from '../../../wire/index.js';
import { callableOf } from '../../nest/invoke/callable.js';
import { argumentsOf } from '../../nest/read/arguments.js';
import type { NestRoute } from '../../nest/read/routes.js';
import { relsOf, reportRelCollisions } from '../checks/rels.js';
import { entryLinks } from '../documents/entry-links.js';
import type { Draft } from '../draft.js';
import type { Root } from '../model.js';
import { ROOT_SCHEMA } from '../schemas/fixed-schemas.js';
import { resultSchemaOf } from './result-types.js';
import { inVersion } from './versions.js';

export const OPENAPI_REL = 'service-desc';

/** `endpoints` are the routes of Halyard's own controller. */
export function rootsOf({ application, resources, schemas, findings }: Draft, endpoints: NestRoute[]): Root[] {
  const schema = schemas.add(
    'output',
    'the root',
    () => 'api-root',
    () => ROOT_SCHEMA,
  );
  const named = (handlerName: string): NestRoute[] => endpoints.filter((nest) => nest.handlerName === handlerName);

  return named('root').map((nest) => {
    const { version, paths } = nest;
    const shown = inVersion(resources, version).filter(({ primary }) => primary);
    const topmost = shown.filter(({ parent }) => !parent);
    const links = entryLinks(topmost, []).map((link) => ({
      ...link,
      describedby: link.target.method === 'GET' ? resultSchemaOf(link.target) : undefined,
    }));
    reportRelCollisions('the root', relsOf(links), ['self', OPENAPI_REL, SNAPSHOT_REL], findings);
    return {
      version,
      path: paths[0],
      openApiPath: named('openApi').find((route) => route.version === version)!.paths[0],
      mcpPath: named('mcp').find((route) => route.version === version)?.paths[0],
      nest,
      callable: callableOf(application, nest, argumentsOf(application, nest)),
      schema,
      resources: shown,
      links,
    };
  });
}

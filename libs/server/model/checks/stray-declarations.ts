import type { Class } from '../../../schema/index.js';
import { declaredOnHandler, hasOwnDeclarations } from '../../api/declarations.js';
import { argumentsOf } from '../../nest/read/arguments.js';
import { methodNamesOf, type NestRoute } from '../../nest/read/routes.js';
import type { Draft } from '../draft.js';

const ENFORCED = ['policy', 'allow', 'when', 'narrow'];

function hasPolicy({ controller, handlerName }: NestRoute): boolean {
  const { self, action } = declaredOnHandler(controller, handlerName);
  return Object.keys({ ...self, ...action }).some((option) => ENFORCED.includes(option));
}

/**
 * Without `@Hal`, a policy would look enforced and not be. Other decorators may be inherited, so that the subclasses of
 * one base controller can adopt Halyard one by one.
 */
export function reportDeclarationsWithoutHal({ application, findings }: Draft, routes: NestRoute[]): void {
  for (const route of routes) {
    const { controller, handlerName } = route;
    const usesCurrent = argumentsOf(application, route).some(({ kind }) => kind === 'current');
    if (!usesCurrent && !hasPolicy(route) && !hasOwnDeclarations(controller, handlerName)) continue;
    findings.problem(
      `${controller.name}.${handlerName}`,
      "it has one of Halyard's decorators, but the controller has no @Hal.",
      'Add @Hal to the controller.',
    );
  }
}

export function warnOfDeclarationsWithoutRoute({ findings }: Draft, controller: Class, routes: NestRoute[]): void {
  for (const name of methodNamesOf(controller)) {
    if (routes.some(({ handlerName }) => handlerName === name) || !hasOwnDeclarations(controller, name)) continue;
    findings.warn(
      'stray-decorator',
      `${controller.name}.${name}`,
      "it has one of Halyard's decorators, but is no route.",
      'Add @Get, @Post or their like.',
    );
  }
}

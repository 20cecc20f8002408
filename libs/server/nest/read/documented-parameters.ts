import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { declaredArguments } from './arguments.js';
import type { NestRoute } from './routes.js';

/** The names in a handler's `@Headers('name')`. */
export const headerNamesOf = (route: NestRoute): string[] =>
  Object.entries(declaredArguments(route))
    .filter(([id]) => id.startsWith(`${RouteParamtypes.HEADERS}:`))
    .sort(([, a], [, b]) => a.index - b.index)
    .flatMap(([, { data }]) => (typeof data === 'string' && data ? [data] : []));

/** Those in `@ApiQuery`, `@ApiParam` and `@ApiHeader`, unlike the ones that swagger makes of a signature. */
export const documentedParametersOf = ({ controller, handler }: NestRoute): { name?: string; in?: string }[] =>
  [
    Reflect.getMetadata('swagger/apiParameters', handler) ?? [],
    Reflect.getMetadata('swagger/apiHeaders', controller) ?? [],
  ].flat() as { name?: string; in?: string }[];

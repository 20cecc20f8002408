import type { ArgumentMetadata, ExecutionContext } from '@nestjs/common';
import { CUSTOM_ROUTE_ARGS_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { ApplicationConfig } from '@nestjs/core';
import { RouteParamsFactory } from '@nestjs/core/router/route-params-factory.js';
import type { Class } from '../../../schema/index.js';
import { CURRENT } from '../patch/current.js';
import type { Application } from './application.js';
import type { NestRoute } from './routes.js';

const KINDS = {
  [RouteParamtypes.REQUEST]: 'request',
  [RouteParamtypes.RAW_BODY]: 'request',
  [RouteParamtypes.RESPONSE]: 'response',
  [RouteParamtypes.NEXT]: 'response',
  [RouteParamtypes.BODY]: 'body',
  [RouteParamtypes.QUERY]: 'query',
  [RouteParamtypes.PARAM]: 'param',
  [RouteParamtypes.FILE]: 'file',
  [RouteParamtypes.FILES]: 'files',
} as const;

const UNPIPED: readonly RouteParamtypes[] = [
  RouteParamtypes.REQUEST,
  RouteParamtypes.RESPONSE,
  RouteParamtypes.NEXT,
  RouteParamtypes.HEADERS,
  RouteParamtypes.SESSION,
  RouteParamtypes.HOST,
  RouteParamtypes.IP,
];

interface Declared {
  index: number;
  data?: unknown;
  pipes?: unknown[];
  schema?: unknown;
  factory?: (data: unknown, context: ExecutionContext) => unknown;
}

/** One parameter of a handler. */
export interface Argument {
  index: number;
  kind: (typeof KINDS)[keyof typeof KINDS] | 'current' | 'custom' | 'other';
  /** The name in `@Body('name')`. */
  key: string | undefined;
  /** The type that TypeScript recorded. */
  metatype: Class | undefined;
  /** TypeScript recorded the parameter's class before that class was defined. */
  typeIsLost: boolean;
  /** The Standard Schema in `@Body({ schema })`. */
  standardSchema: unknown;
  /** The pipes declared on it, as classes or instances. Undefined where Nest runs none. */
  pipes: unknown[] | undefined;
  /** What its pipes are told. */
  metadata: ArgumentMetadata;
  extract(context: ExecutionContext): unknown;
}

export function declaredArguments({ controller, handlerName }: NestRoute): Record<string, Declared> {
  return (Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, handlerName) ?? {}) as Record<string, Declared>;
}

export function argumentsOf({ config }: Pick<Application, 'config'>, route: NestRoute): Argument[] {
  const types = Reflect.getMetadata('design:paramtypes', route.controller.prototype as object, route.handlerName) as
    (Class | undefined)[] | undefined;
  const values = new (RouteParamsFactory as new (config: ApplicationConfig) => RouteParamsFactory)(config);

  const found = Object.entries(declaredArguments(route)).map(
    ([id, { index, data, pipes = [], schema, factory }]): Argument => {
      const custom = id.includes(CUSTOM_ROUTE_ARGS_METADATA) ? factory : undefined;
      const type: RouteParamtypes = Number(id.split(':')[0]);
      const kind = custom ? 'custom' : data === CURRENT ? 'current' : (KINDS[type as keyof typeof KINDS] ?? 'other');
      const metatype = types?.[index];
      const paramtype = kind === 'body' || kind === 'query' || kind === 'param' ? kind : 'custom';
      return {
        index,
        kind,
        key: typeof data === 'string' && data ? data : undefined,
        metatype,
        typeIsLost: types !== undefined && metatype === undefined,
        standardSchema: schema,
        pipes: UNPIPED.includes(type) ? undefined : pipes,
        metadata: { type: paramtype, metatype, data, schema } as ArgumentMetadata,
        extract(context): unknown {
          if (custom) return custom(data, context);
          const [req, res, next] = context.getArgs<[Record<string, unknown>, unknown, () => void]>();
          return values.exchangeKeyForValue(type, data as string, { req, res, next });
        },
      };
    },
  );
  return found.sort((a, b) => a.index - b.index);
}

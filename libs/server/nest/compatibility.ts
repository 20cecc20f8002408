import * as common from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Application } from './read/application.js';
import { argumentsOf } from './read/arguments.js';
import { ownGuardsOf } from './read/enhancers.js';
import { answersByItself, httpCodeOf, streamsEvents } from './read/responses.js';
import type { NestRoute } from './read/routes.js';
import { serializationOf } from './read/serializers.js';

// Halyard reads private members of Nest. One that had moved would read as undefined, and a schema would be
// silently wrong. So start-up makes Nest's objects with known options, and looks for those where they should be.

type Maker = new (...options: unknown[]) => object;
type Expected = [type: string, options: unknown[], members: Record<string, unknown>];

class Sample {}
const ENUM = { a: 'a' };
const OPTIONAL = { optional: true };
const A_FUNCTION = Symbol('a function');
const PARSES = { 'options.optional': true, exceptionFactory: A_FUNCTION };

const EXPECTED: Expected[] = [
  [
    'ValidationPipe',
    [
      {
        whitelist: true,
        transform: true,
        transformOptions: { version: 7 },
        expectedType: Sample,
        disableErrorMessages: true,
      },
    ],
    {
      'validatorOptions.whitelist': true,
      isTransformEnabled: true,
      'transformOptions.version': 7,
      expectedType: Sample,
      isDetailedOutputDisabled: true,
      validate: A_FUNCTION,
      exceptionFactory: A_FUNCTION,
    },
  ],
  ['StandardSchemaValidationPipe', [], { exceptionFactory: A_FUNCTION }],
  ['ParseIntPipe', [OPTIONAL], PARSES],
  ['ParseFloatPipe', [OPTIONAL], PARSES],
  ['ParseBoolPipe', [OPTIONAL], PARSES],
  ['ParseDatePipe', [OPTIONAL], PARSES],
  ['ParseUUIDPipe', [{ ...OPTIONAL, version: '4' }], { ...PARSES, 'options.version': '4' }],
  ['ParseEnumPipe', [ENUM, OPTIONAL], { ...PARSES, enumType: ENUM }],
  [
    'ParseArrayPipe',
    [{ ...OPTIONAL, items: Sample, whitelist: true }],
    { ...PARSES, 'options.items': Sample, 'validationPipe.validatorOptions.whitelist': true },
  ],
  ['DefaultValuePipe', [7], { defaultValue: 7 }],
  [
    'ClassSerializerInterceptor',
    [new Reflector(), { version: 7 }],
    { 'defaultOptions.version': 7, serialize: A_FUNCTION, transformToPlain: A_FUNCTION, getContextOptions: A_FUNCTION },
  ],
];

/** The names of those members of an object that are not as expected. */
function missingMembers(type: string, object: unknown, members: Record<string, unknown>): string[] {
  const isInPlace = ([path, expected]: [string, unknown]): boolean => {
    const value = path
      .split('.')
      .reduce((owner, name) => (owner as Record<string, unknown> | undefined)?.[name], object);
    return expected === A_FUNCTION ? typeof value === 'function' : value === expected;
  };
  return Object.entries(members)
    .filter((member) => !isInPlace(member))
    .map(([path]) => `${type}.${path}`);
}

function missingOptions(exported: Record<string, unknown>): string[] {
  // Not every version has them all.
  return EXPECTED.flatMap(([type, options, members]) =>
    exported[type] ? missingMembers(type, new (exported[type] as Maker)(...options), members) : [],
  );
}

/** Decorates handlers, and reads them back as Halyard reads an application's. */
function missingMetadata(application: Application): string[] {
  const { Body, Header, HttpCode, Redirect, Render, Res, SerializeOptions, Sse, UseGuards } = common;
  const pipe = new common.DefaultValuePipe(7);
  class Probe {
    @HttpCode(202)
    @UseGuards(Sample)
    @SerializeOptions({ version: 7 })
    plain(@Body('name', pipe) _name: string, @Res({ passthrough: true }) _response: unknown): void {}
    @Sse() sse(): void {}
    @Redirect('/') redirect(): void {}
    @Render('page') render(): void {}
    @Header('Content-Type', 'text/csv') header(): void {}
  }
  const routeAt = (handlerName: keyof Probe): NestRoute =>
    ({ controller: Probe, handlerName, handler: Reflect.get(Probe.prototype, handlerName) }) as unknown as NestRoute;
  const plain = routeAt('plain');
  const parameters = argumentsOf(application, plain);
  const [body, response] = parameters;
  const found = {
    Body: body?.kind === 'body' && body.key === 'name' && body.pipes?.[0] === pipe,
    Res: response?.kind === 'response' && !answersByItself(plain, parameters),
    HttpCode: httpCodeOf(plain) === 202,
    UseGuards: ownGuardsOf(plain)[0] === Sample,
    SerializeOptions: serializationOf(plain, []).version === 7,
    Sse: streamsEvents(routeAt('sse')),
    Redirect: answersByItself(routeAt('redirect'), []),
    Render: answersByItself(routeAt('render'), []),
    Header: answersByItself(routeAt('header'), []),
  };
  return Object.entries(found).flatMap(([decorator, isFound]) => (isFound ? [] : `what @${decorator} records`));
}

function missingInContainer({ config, container }: Application): string[] {
  const functions = (...names: string[]): Record<string, unknown> =>
    Object.fromEntries(names.map((name) => [name, A_FUNCTION]));
  const [module] = container.getModules().values();
  const [provider] = module.providers.values();
  // Halyard adds to these two lists, so each has to be the list itself and no copy.
  const lists = (['getGlobalInterceptors', 'getGlobalFilters'] as const).filter(
    (name) => !config[name] || config[name]() !== config[name](),
  );
  return [
    ...lists.map((name) => `ApplicationConfig.${name}`),
    ...missingMembers(
      'ApplicationConfig',
      config,
      functions(
        'getGlobalPipes',
        'getGlobalRequestPipes',
        'getGlobalRequestInterceptors',
        'getGlobalPrefix',
        'getVersioning',
      ),
    ),
    ...missingMembers('NestContainer', container, functions('registerRequestProvider')),
    ...missingMembers('Module', module, functions('addInjectable', 'controllers.values', 'injectables.get')),
    ...missingMembers('InstanceWrapper', provider, {
      ...functions('isDependencyTreeStatic'),
      isTransient: false,
      host: module,
    }),
  ];
}

/** Stops start-up on a version of Nest in which something that Halyard reads has moved. */
export function assertCompatible(application: Application): void {
  const missing = [...missingOptions(common), ...missingMetadata(application), ...missingInContainer(application)];
  if (missing.length === 0) return;
  throw new Error(
    `Halyard does not work with this version of Nest, in which it cannot find ${missing.join(', ')}. Upgrade nestjs-halyard, or go back to the Nest that worked.`,
  );
}

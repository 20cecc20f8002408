import { Catch, Inject, Optional, UseFilters, type ExceptionFilter, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import type { Class } from '../../../schema/index.js';
import { declaredOnClass } from '../../api/declarations.js';

export const HAL_OPTIONS = Symbol.for('halyard.options');

class NeverThrown extends Error {}

/**
 * Stops start-up when `HalModule` is missing, since a `@Hal` controller would then serve its results unfiltered.
 * The check rides on a filter that catches nothing: it costs no request anything. A worker or a controller's
 * unit test serves nothing, and needs no `HalModule`.
 */
@Catch(NeverThrown)
class HalModuleCheck implements ExceptionFilter, OnModuleInit {
  constructor(
    @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Optional() @Inject(HAL_OPTIONS) private readonly options?: unknown,
  ) {}

  onModuleInit(): void {
    if (this.options !== undefined || !this.host.httpAdapter) return;
    const controllers = [...this.modules.values()].flatMap((module) => [...module.controllers.values()]);
    const { name } = controllers.map(({ metatype }) => metatype as Class).find((type) => declaredOnClass(type, 'hal'))!;
    throw new Error(
      `${name} has @Hal, but HalModule is missing. Add HalModule.forRoot() to the root module's imports.`,
    );
  }

  catch(exception: unknown): never {
    throw exception;
  }
}

export const RequireHalModule = (): ClassDecorator => UseFilters(HalModuleCheck);

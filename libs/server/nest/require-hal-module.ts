import { Catch, Inject, Optional, UseFilters, type ExceptionFilter, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';

export const HAL_OPTIONS = Symbol.for('halyard.options');

class NeverThrown extends Error {}

const checks = new WeakSet<object>();

export const isHalModuleCheck = (filter: unknown): boolean => checks.has(filter as object);

/**
 * Stops start-up when `HalModule` is missing, since the controller would then serve its results unfiltered.
 * The check rides on a filter that catches nothing: it costs no request anything. A worker or a controller's
 * unit test serves nothing, and needs no `HalModule`.
 */
export function RequireHalModule(): ClassDecorator {
  return (controller) => {
    @Catch(NeverThrown)
    class HalModuleCheck implements ExceptionFilter, OnModuleInit {
      constructor(
        @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
        @Optional() @Inject(HAL_OPTIONS) private readonly options?: unknown,
      ) {}

      onModuleInit(): void {
        if (this.options !== undefined || !this.host.httpAdapter) return;
        throw new Error(
          `${controller.name} has @Hal, but HalModule is missing. Add HalModule.forRoot() to the root module's imports.`,
        );
      }

      catch(exception: unknown): never {
        throw exception;
      }
    }
    checks.add(HalModuleCheck);
    UseFilters(HalModuleCheck)(controller);
  };
}

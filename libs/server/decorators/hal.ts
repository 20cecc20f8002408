import { applyDecorators } from '@nestjs/common';
import type { Class } from '../../schema/index.js';
import { declareOnClass } from '../api/declarations.js';
import type { HalOptions } from '../api/decorator-options.js';
import { RequireHalModule } from '../nest/patch/require-hal-module.js';

/** Serves a controller's results as HAL documents of `dto`. With no class, its routes are linked from the root. */
export function Hal<T extends object>(...args: [dto?: Class<T>, options?: HalOptions<T>]): ClassDecorator {
  const [dto, options = {}] = args;
  return applyDecorators(declareOnClass('hal', { dto, given: args.length === 1, options }), RequireHalModule());
}

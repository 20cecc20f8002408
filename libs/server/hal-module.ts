import { Inject, Module, Optional, type DynamicModule, type Provider } from '@nestjs/common';
import type { EndpointOptions, HalModuleAsyncOptions, HalModuleOptions } from './api/module-options.js';
import { API, createEndpointsController, decorateEndpoints } from './endpoints/controller.js';
import { HalLinks } from './hal-links.js';
import { HalService } from './hal-service.js';
import { ENDPOINTS, Halyard, type Endpoints } from './halyard.js';
import { isFunction, isListOf } from './model/expectations.js';
import { HAL_OPTIONS } from './nest/patch/require-hal-module.js';

function moduleWith(options: Provider, endpointOptions: EndpointOptions | undefined): DynamicModule {
  const controller = createEndpointsController();
  // Wrong options are reported later, together with every other mistake.
  if (endpointOptions && isListOf(endpointOptions.decorators, isFunction))
    decorateEndpoints(controller, endpointOptions);
  const endpoints: Endpoints = { controller, decorated: endpointOptions !== undefined };
  return {
    module: HalModule,
    global: true,
    controllers: [controller],
    providers: [
      options,
      { provide: ENDPOINTS, useValue: endpoints },
      { provide: API, useClass: Halyard },
      HalLinks,
      HalService,
    ],
    exports: [HAL_OPTIONS, HalLinks, HalService],
  };
}

/** Turns Halyard on. Import it once, in the root module. */
@Module({})
export class HalModule {
  // Missing where a feature module imports the bare class, which is needless and harmless.
  @Optional() @Inject(API) private readonly halyard?: Halyard;

  static forRoot(options: HalModuleOptions = {}): DynamicModule {
    return moduleWith({ provide: HAL_OPTIONS, useValue: options }, options.endpoints ?? {});
  }

  static forRootAsync({ imports, inject, useFactory }: HalModuleAsyncOptions): DynamicModule {
    return { ...moduleWith({ provide: HAL_OPTIONS, inject, useFactory }, undefined), imports };
  }

  // Nest calls this by its name, as it does for any `NestModule`.
  private async configure(): Promise<void> {
    await this.halyard?.configure();
  }
}

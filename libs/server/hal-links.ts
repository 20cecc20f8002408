import { Inject, Injectable } from '@nestjs/common';
import type { Class } from '../schema/index.js';
import type { HandlerName, PathParameters } from './api/href.js';
import type { QueryParameters } from './api/page.js';
import { API, type ApiHolder } from './endpoints/controller.js';
import { hrefBuilder } from './exchange/href-builder.js';

/** Builds URLs outside a response: for mails and webhooks. */
@Injectable()
export class HalLinks {
  @Inject(API) private readonly holder!: ApiHolder;

  /** The URL of a handler's route: absolute where `baseUrl` is set, else from the root. */
  href<C>(controller: Class<C>, handler: HandlerName<C>, params?: PathParameters, query?: QueryParameters): string {
    const { api } = this.holder;
    const base = api.settings.baseUrl && new URL(api.settings.baseUrl).href.replace(/\/+$/, '');
    return hrefBuilder(api, base ?? '', undefined)(controller, handler, params, query);
  }
}

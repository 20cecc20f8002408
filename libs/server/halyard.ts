import { Inject, Injectable, Logger, type OnModuleInit, type Type } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModuleRef } from '@nestjs/core';
import type { HalModuleOptions } from './api/module-options.js';
import { watchBodies } from './body/watch.js';
import { decorateEndpoints, type ApiHolder } from './endpoints/controller.js';
import { servePages } from './endpoints/pages.js';
import { answerUnrouted, ourRoutesAt } from './endpoints/unrouted.js';
import { exchangeOf } from './exchange/exchange.js';
import { FORMATS } from './formats/registry.js';
import { attach } from './lifecycle/attach.js';
import { buildApi } from './model/build-api.js';
import { reportMiddlewareOfEmbeddables } from './model/checks/embeddables.js';
import { Findings } from './model/findings.js';
import type { Api } from './model/model.js';
import { warnOfSkippedMiddleware } from './model/routes/loading.js';
import { summaryOf } from './model/routes/summary.js';
import { reportContradictions } from './model/schemas/frozen.js';
import { assertCompatible } from './nest/compatibility.js';
import { keepOptionsBesideCors } from './nest/patch/cors.js';
import { Platform } from './nest/patch/platform.js';
import { HAL_OPTIONS } from './nest/patch/require-hal-module.js';
import { containerOf, countModulesProviding } from './nest/read/application.js';
import { declaresEnhancerClasses } from './nest/read/enhancers.js';
import { isRead } from './nest/read/http.js';

export const ENDPOINTS = Symbol('halyard.endpoints');

export interface Endpoints {
  controller: Type;
  /** False under `forRootAsync`, whose options come after Nest has scanned the controller. */
  decorated: boolean;
}

/** Takes an application through Halyard's part of start-up, each step at the moment that Nest allows it. */
@Injectable()
export class Halyard implements ApiHolder, OnModuleInit {
  private readonly logger = new Logger('Halyard');
  private platform: Platform | undefined;
  private model: Api | undefined;

  constructor(
    @Inject(HAL_OPTIONS) private readonly options: HalModuleOptions,
    @Inject(ENDPOINTS) private readonly endpoints: Endpoints,
    @Inject(ModuleRef) private readonly moduleRef: ModuleRef,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
  ) {
    if (countModulesProviding(containerOf(moduleRef), ENDPOINTS) > 1) {
      const findings = new Findings();
      findings.problem(
        'HalModule',
        'forRoot or forRootAsync is imported more than once.',
        "Keep the root module's: it is global.",
      );
      findings.throwIfAny();
    }
    // A testing module gets its adapter later than this, and a worker never does.
    if (host.httpAdapter) this.joinAdapter();
    else host.init$?.subscribe(() => host.httpAdapter && this.joinAdapter());
  }

  get api(): Api {
    if (this.model) return this.model;
    throw new Error(
      'Halyard knows the routes only once an HTTP application has been initialised: call this after app.init().',
    );
  }

  /** The prefix and the global pipes are known by now, and the routes are not yet bound. */
  async configure(): Promise<void> {
    const platform = this.platform ?? this.joinAdapter();
    const findings = new Findings();
    const application = { container: containerOf(this.moduleRef), config: this.config, platform };
    assertCompatible(application);
    const api = await buildApi(application, this.options, this.endpoints.controller, FORMATS, findings);
    if (!this.endpoints.decorated) this.decorateLate(api, findings);
    if (findings.problems.size === 0) reportContradictions(api, findings);
    findings.throwIfAny();

    this.model = api;
    attach(api);
    platform.afterParsing((request, response) => {
      // So that `batched` finds the `user` option from any guard or handler.
      if (api.settings.user) exchangeOf(api, request, response);
      return isRead(request) ? servePages(api, request) : undefined;
    });
    for (const route of api.routes) this.logger.log(summaryOf(route));
    this.warn(findings);
  }

  onModuleInit(): void {
    const { model: api, platform } = this;
    if (!api || !platform) return;
    watchBodies(api);
    platform.whenUnrouted((request, response) => answerUnrouted(api, request, response));
    const findings = new Findings();
    warnOfSkippedMiddleware(api.routes, platform, findings);
    reportMiddlewareOfEmbeddables(api.routes, platform, findings);
    findings.throwIfAny();
    this.warn(findings);
  }

  /** Before `main.ts` can add body parsers or CORS. */
  private joinAdapter(): Platform {
    if (this.platform?.adapter === this.host.httpAdapter) return this.platform;
    const platform = (this.platform = new Platform(this.host.httpAdapter));
    keepOptionsBesideCors(platform, (request) => ourRoutesAt(this.api, request) !== undefined);
    return platform;
  }

  private decorateLate({ settings, roots }: Api, findings: Findings): void {
    decorateEndpoints(this.endpoints.controller, settings.endpoints);
    if (!declaresEnhancerClasses(roots[0].nest.handler)) return;
    findings.problem(
      'HalModule endpoints',
      'its decorators name a guard or interceptor class, which Nest no longer makes when forRootAsync gives them.',
      'Give an instance, or use forRoot.',
    );
  }

  private warn({ warnings }: Findings): void {
    for (const message of new Set(warnings.map(({ where, text }) => `${where}: ${text}`))) this.logger.warn(message);
  }
}

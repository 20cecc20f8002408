import { Inject, Injectable, Logger, type OnModuleInit, type Type } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModuleRef } from '@nestjs/core';
import type { HalModuleOptions } from './api/module-options.js';
import { watchBodies } from './body/watch.js';
import { decorateEndpoints, type ApiHolder, type McpEndpoint } from './endpoints/controller.js';
import { LostBrowsers } from './endpoints/lost-browsers.js';
import { checkOpenApiOption } from './endpoints/openapi/served.js';
import { servePages } from './endpoints/pages.js';
import { answerUnrouted, ourRoutesAt } from './endpoints/unrouted.js';
import { exchangeOf } from './exchange/exchange.js';
import { FORMATS } from './formats/registry.js';
import { attach } from './lifecycle/attach.js';
import { buildApi } from './model/build-api.js';
import { reportMiddlewareOfEmbeddables } from './model/checks/embeddables.js';
import { warnOfSkippedMiddleware } from './model/checks/loading.js';
import { warnOfRefusableActions } from './model/checks/refusable-actions.js';
import { Findings } from './model/findings.js';
import type { Api } from './model/model.js';
import { summaryOf } from './model/routes/summary.js';
import { reportContradictions } from './model/schemas/frozen.js';
import { messagesAt } from './model/warnings.js';
import { assertCompatible } from './nest/compatibility.js';
import { recordAppliedMiddleware, type AppliedMiddleware } from './nest/patch/applied-middleware.js';
import { keepOptionsBesideCors } from './nest/patch/cors.js';
import { Platform } from './nest/patch/platform.js';
import { HAL_OPTIONS } from './nest/patch/require-hal-module.js';
import { containerOf, countModulesProviding } from './nest/read/application.js';
import { declaresEnhancerClasses } from './nest/read/enhancers.js';
import { isRead } from './nest/read/http.js';
import { listeningOriginOf } from './nest/read/listening.js';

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
  mcp: McpEndpoint | undefined = undefined;
  private platform: Platform | undefined;
  private model: Api | undefined;
  private lostBrowsers: LostBrowsers | undefined;
  private middleware: AppliedMiddleware[] = [];
  /** Warnings wait here until the last of them can be known, so that all are told together. */
  private findings = new Findings();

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
    const findings = (this.findings = new Findings());
    const application = {
      container: containerOf(this.moduleRef),
      config: this.config,
      platform,
      middleware: this.middleware,
    };
    assertCompatible(application);
    const api = await buildApi(application, this.options, this.endpoints.controller, FORMATS, findings);
    if (!this.endpoints.decorated) this.decorateLate(api, findings);
    // Only an application that serves agents loads the client and the SDK.
    if (api.settings.mcp) this.mcp = await (await import('./endpoints/mcp/endpoint.js')).openMcp(api, findings);
    if (findings.problems.size === 0) reportContradictions(api, findings);
    if (findings.problems.size > 0) {
      // Minified names collide, and contradict a frozen version, so they may be the cause.
      const causes = findings.warnings.filter(({ code }) => code === 'minified-names');
      for (const message of messagesAt('warn', api.settings.warnings, causes)) this.logger.warn(message);
      findings.throwIfAny(messagesAt('stop', api.settings.warnings, findings.warnings));
    }

    this.model = api;
    this.lostBrowsers = new LostBrowsers(api);
    attach(api, this.lostBrowsers);
    platform.afterParsing((request, response) => {
      // So that `batched` finds the `user` option from any guard or handler.
      if (api.settings.user) exchangeOf(api, request, response);
      return isRead(request) ? servePages(api, request) : undefined;
    });
    for (const { path } of api.roots) this.logger.log(`GET ${path}: the root`);
    for (const route of api.routes) this.logger.log(summaryOf(route));
  }

  onModuleInit(): void {
    const { model: api, platform, findings } = this;
    if (!api || !platform) return;
    watchBodies(api);
    platform.whenUnrouted((request, response) => {
      this.lostBrowsers?.notice(request);
      return answerUnrouted(api, request, response);
    });
    warnOfSkippedMiddleware(api, findings);
    reportMiddlewareOfEmbeddables(api, findings);
    warnOfRefusableActions(api, findings);
    checkOpenApiOption(api, findings);
    for (const message of messagesAt('warn', api.settings.warnings, findings.warnings)) this.logger.warn(message);
    findings.throwIfAny(messagesAt('stop', api.settings.warnings, findings.warnings));

    const { baseUrl } = api.settings;
    if (baseUrl) this.logRoots(baseUrl.replace(/\/+$/, ''));
    else this.host.listen$?.subscribe(() => this.logRoots(listeningOriginOf(platform.adapter)));
  }

  /** Before `main.ts` can add body parsers or CORS. */
  private joinAdapter(): Platform {
    if (this.platform?.adapter === this.host.httpAdapter) return this.platform;
    const platform = (this.platform = new Platform(this.host.httpAdapter));
    this.middleware = recordAppliedMiddleware(platform.adapter, containerOf(this.moduleRef));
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

  private logRoots(base: string | undefined): void {
    for (const { path, mcpPath } of base ? this.api.roots : []) {
      this.logger.log(`The root is at ${base}${path}`);
      if (mcpPath) this.logger.log(`Agents are served at ${base}${mcpPath}`);
    }
  }
}

import { fileURLToPath } from 'node:url';
import { Module, type DynamicModule } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HalModule, type HalModuleOptions } from 'nestjs-halyard';
import { BearerGuard } from './auth/bearer.guard.js';
import { Public, RolesGuard } from './auth/roles.guard.js';
import { Tokens } from './auth/tokens.service.js';
import { ChangesController } from './changes.controller.js';
import { AccountController } from './customers/account.controller.js';
import { CustomersController } from './customers/customers.controller.js';
import { ENTITIES, openDatabase } from './database/open-database.js';
import { translate } from './languages/translate.js';
import { describeShop } from './openapi.js';
import { Mailer } from './orders/mailer.js';
import { OrdersController } from './orders/orders.controller.js';
import { OrdersService } from './orders/orders.service.js';
import { ProductsController } from './products/products.controller.js';
import { ProductsService } from './products/products.service.js';
import { Settings } from './settings.js';

/** Written by `halyard freeze`. */
const FROZEN_SCHEMAS = fileURLToPath(new URL('frozen-schemas', import.meta.url));

@Module({
  controllers: [ProductsController, OrdersController, CustomersController, AccountController, ChangesController],
  providers: [
    Tokens,
    ProductsService,
    OrdersService,
    Mailer,
    { provide: APP_GUARD, useClass: BearerGuard },
    { provide: APP_GUARD, useClass: RolesGuard },
  ],
})
export class AppModule {
  static forRoot(settings: Settings, overrides: HalModuleOptions = {}): DynamicModule {
    return {
      module: AppModule,
      providers: [{ provide: Settings, useValue: settings }],
      imports: [
        HalModule.forRoot({
          title: 'Shop',
          version: '1.1.0',
          baseUrl: settings.baseUrl,
          formats: ['hal-forms', 'json-ld', 'json-api'],
          mcp: true,
          languages: ['en', 'de'],
          translate,
          openApi: describeShop,
          endpoints: { decorators: [Public()], public: true },
          // A route that this guard would refuse gets no link. It looks at no path parameter: one answer serves a page.
          linkGuards: [{ guard: RolesGuard, once: true }],
          // The token has been looked up by the time a resource is loaded, for an action or to be embedded.
          skipOnLoad: [BearerGuard],
          // In production, schemas are immutable, and code that differs from its frozen version does not start.
          frozenSchemas: settings.production ? FROZEN_SCHEMAS : undefined,
          ...overrides,
        }),
        TypeOrmModule.forRootAsync({
          useFactory: () => ({ toRetry: () => false }),
          dataSourceFactory: () => openDatabase(settings),
        }),
        TypeOrmModule.forFeature(ENTITIES),
      ],
    };
  }
}

/** Express reads 100 kB by default; Fastify already reads 1 MB. */
export function configureExpress(app: NestExpressApplication): void {
  app.useBodyParser('json', { limit: '1mb' });
}

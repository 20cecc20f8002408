import type { DynamicModule, INestApplication } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Express } from 'express';
import { HalModule } from 'nestjs-halyard';

export function behindProxy(): DynamicModule {
  // #region base
  const hal = HalModule.forRoot({ baseUrl: 'https://api.example.com/shop' });
  // #endregion
  return hal;
}

export function trustProxy(app: NestExpressApplication): void {
  // #region express
  app.set('trust proxy', 'loopback');
  // #endregion
}

export function trustingAdapter(): FastifyAdapter {
  // #region fastify
  const adapter = new FastifyAdapter({ trustProxy: 'loopback' });
  // #endregion
  return adapter;
}

export function mount(outer: Express, app: INestApplication): void {
  // #region mount
  outer.use('/shop', app.getHttpAdapter().getInstance());
  // #endregion
}

export function allowFrontEnd(app: INestApplication): void {
  // #region cors
  app.enableCors({
    origin: 'https://app.example.com',
    allowedHeaders: ['Authorization', 'Content-Type', 'If-Match', 'If-None-Match', 'Idempotency-Key'],
  });
  // #endregion
}

export function limited(): DynamicModule {
  // #region limits
  const hal = HalModule.forRoot({ limits: { depth: 3 } });
  // #endregion
  return hal;
}

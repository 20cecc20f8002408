import type { NestExpressApplication } from '@nestjs/platform-express';
import type { HalModuleOptions } from 'nestjs-halyard';
import { AppModule, configureExpress } from '../../src/app.module.js';
import { DEMO_TOKENS } from '../../src/auth/tokens.service.js';
import { Settings } from '../../src/settings.js';
import { start, type Platform, type Setup } from './start.js';

export interface ShopOptions extends Pick<Setup, 'prepare'> {
  /** Over the shop's own options. */
  hal?: HalModuleOptions;
  /** By default a fresh, seeded database in memory. */
  databaseUrl?: string;
  /** What the shop takes for its environment; the real one is not read. */
  env?: Record<string, string>;
}

export type Shop = Awaited<ReturnType<typeof openShop>>;

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** The example shop on a free port, with `checkResponses` on. `staff` and `customer` are headers to send. */
export async function openShop(platform: Platform, { hal, prepare, databaseUrl, env }: ShopOptions = {}) {
  const settings = new Settings({ DATABASE_URL: databaseUrl, ...env });
  const api = await start(platform, {
    hal: false,
    imports: [AppModule.forRoot(settings, { checkResponses: true, ...hal })],
    prepare: (app) => {
      if (platform === 'express') configureExpress(app as NestExpressApplication);
      return prepare?.(app);
    },
  });
  return { ...api, tokens: DEMO_TOKENS, staff: bearer(DEMO_TOKENS.staff), customer: bearer(DEMO_TOKENS.customer) };
}

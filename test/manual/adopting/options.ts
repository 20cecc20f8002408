import { AuthGuard } from '@nestjs/passport';
import { HalModule, Page } from 'nestjs-halyard';
import type { DynamicModule } from '@nestjs/common';

export function halModule(): DynamicModule {
  return HalModule.forRoot({
    plainJson: 'untouched',
    rootPath: '/hal',
    // #region guards
    linkGuards: [{ guard: AuthGuard('bearer'), once: true }],
    // #endregion
    // #region unwrap
    unwrap: ({ data }, query) =>
      data?.rows ? new Page(data.rows, { page: Number(query.page ?? 1), size: 20, total: data.total }) : data,
    // #endregion
    // #region proxy
    baseUrl: process.env.PUBLIC_URL, // such as https://example.com/blog
    // #endregion
    // #region strict
    checkResponses: process.env.NODE_ENV === 'test',
    warnings: { '*': process.env.CI ? 'stop' : 'warn' },
    // #endregion
  });
}

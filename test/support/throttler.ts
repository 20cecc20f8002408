import { jest } from '@jest/globals';

// The throttler is CommonJS and requires Nest, which jest on Node 20 can only import.
for (const name of ['@nestjs/common', '@nestjs/core']) {
  const loaded = await import(name);
  jest.doMock(name, () => loaded);
}
export const { Throttle, ThrottlerGuard, ThrottlerModule } = await import('@nestjs/throttler');

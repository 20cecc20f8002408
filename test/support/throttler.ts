import './nest-for-commonjs.js';

export const { Throttle, ThrottlerGuard, ThrottlerModule } = await import('@nestjs/throttler');

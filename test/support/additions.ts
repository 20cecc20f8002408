import { CacheInterceptor } from '@nestjs/cache-manager';
import { Catch, ClassSerializerInterceptor, type ExecutionContext, type INestApplication } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { createCache } from 'cache-manager';

/** A GET with this header is cached under its value, so only a deliberate repeat is a hit. */
export const CACHE_KEY = 'x-test-cache-key';

class RepeatCache extends CacheInterceptor {
  override trackBy(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers[CACHE_KEY];
  }
  override setHeadersWhenHttp() {}
}

class Unheard extends Error {}

@Catch(Unheard)
class IdleFilter {
  catch(error: unknown) {
    throw error;
  }
}

/** What applications commonly have, and should change no answer. */
export const ADDITIONS = {
  'an idle interceptor': (app: INestApplication) =>
    app.useGlobalInterceptors({ intercept: async (_context, next) => next.handle() }),
  'a filter': (app: INestApplication) => app.useGlobalFilters(new IdleFilter()),
  'a serializer': (app: INestApplication) => app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector())),
  'a cache': (app: INestApplication) => app.useGlobalInterceptors(new RepeatCache(createCache(), new Reflector())),
};

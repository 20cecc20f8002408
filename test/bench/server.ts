// One server under measurement: node server.js PLATFORM VARIANT FURTHER_RESOURCES
import 'reflect-metadata';
import { GCProfiler } from 'node:v8';
import { ClassSerializerInterceptor, Module, ValidationPipe, type ModuleMetadata } from '@nestjs/common';
import { BaseExceptionFilter, NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { HalModule } from 'nestjs-halyard';
import { map } from 'rxjs';
import { ballast } from './ballast.js';
import { controllersFor } from './controllers.js';
import { usesHalyard, VARIANTS, type Variant } from './variants.js';

const [platform, variant, resources] = process.argv.slice(2) as [string, Variant, string];
const began = performance.now();
const isHal = usesHalyard(variant);

/** Imported only when it is measured, so that pg is in no other part's heap. */
async function tracker(url: string): Promise<ModuleMetadata> {
  const hasLocks = process.env.BENCH_TRACKER_LOCKS === 'true';
  if (!isHal) return { imports: [(await import('./tracker/by-hand.js')).trackerByHand(url, hasLocks)] };
  const { trackerOptions, trackerWithHalyard } = await import('./tracker/with-halyard.js');
  return { imports: [HalModule.forRoot(trackerOptions), trackerWithHalyard(url, hasLocks)] };
}

const invoicing = async (): Promise<ModuleMetadata> => ({
  imports: isHal ? [HalModule.forRoot(VARIANTS[variant].options)] : [],
  controllers: [...(await controllersFor(variant)), ...ballast(Number(resources), isHal)],
});

@Module(process.env.BENCH_TRACKER_URL ? await tracker(process.env.BENCH_TRACKER_URL) : await invoicing())
class App {}

const app = await NestFactory.create(App, platform === 'fastify' ? new FastifyAdapter() : new ExpressAdapter(), {
  logger: ['error'],
});
app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
if (variant === 'serializer' || variant === 'both')
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
// The tracker has guards of its own, which would take this one's user for the caller.
if (!process.env.BENCH_BARE && !process.env.BENCH_TRACKER_URL) {
  app.useGlobalGuards({
    canActivate: (context) => Boolean((context.switchToHttp().getRequest().user = { name: 'ann' })),
  });
  app.useGlobalInterceptors({ intercept: (_context, next) => next.handle().pipe(map((result) => result)) });
  app.useGlobalFilters(new BaseExceptionFilter(app.getHttpAdapter()));
}
// Slow variants leave the others idle for longer than Node keeps a connection, which would then break under a request.
app.getHttpServer().keepAliveTimeout = 600_000;
await app.listen(0, '127.0.0.1');
const startUp = performance.now() - began;

const profiler = new GCProfiler();
let heapAtStart = 0;

const probes = {
  cpu: () => Object.values(process.cpuUsage()).reduce((sum, time) => sum + time),
  liveHeap() {
    gc!();
    gc!();
    return process.memoryUsage().heapUsed;
  },
  countAllocations() {
    profiler.start();
    return (heapAtStart = process.memoryUsage().heapUsed);
  },
  allocated() {
    const freed = profiler
      .stop()
      .statistics.map(
        ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      );
    return freed.reduce((sum, bytes) => sum + bytes, process.memoryUsage().heapUsed - heapAtStart);
  },
};
export type Probe = keyof typeof probes;

process.on('message', (probe: Probe) => process.send!(probes[probe]()));
process.on('disconnect', () => process.exit());
process.send!({ origin: await app.getUrl(), startUp });

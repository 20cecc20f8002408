// An application that uses each part of Nest which Halyard reads or joins.
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  DefaultValuePipe,
  Delete,
  Get,
  Inject,
  Injectable,
  Module,
  Param,
  ParseBoolPipe,
  ParseEnumPipe,
  ParseIntPipe,
  ParseUUIDPipe,
  Post,
  Query,
  Scope,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type INestApplication,
  type MiddlewareConsumer,
  type NestInterceptor,
  type NestModule,
} from '@nestjs/common';
import { NestFactory, Reflector, REQUEST, type AbstractHttpAdapter } from '@nestjs/core';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsInt, IsNumber, IsString, MaxLength, Min, ValidateNested } from 'class-validator';
import { Action, Current, Hal, HalModule, type Policy, type Situation } from 'nestjs-halyard';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { of, type Observable } from 'rxjs';
import { tap } from 'rxjs/operators';

enum Trade {
  Sails = 'sails',
  Hulls = 'hulls',
}

class Job {
  @IsInt() id!: number;
  @Expose({ name: 'hours_left' }) @IsNumber() hoursLeft!: number;
  @Exclude() margin!: string;
}
class Part {
  @IsString() @MaxLength(10) name!: string;
}
class NewJob {
  @IsNumber() @Min(1) hours!: number;
  @ValidateNested({ each: true }) @Type(() => Part) parts!: Part[];
}
class Work {
  @IsNumber() @Min(0) hours!: number;
}

const job = (id: number, hoursLeft: number): Job => Object.assign(new Job(), { id, hoursLeft, margin: 'SECRET' });

/** No module provides the policies, so Halyard has Nest make them. */
@Injectable({ scope: Scope.REQUEST })
class WorkPolicy implements Policy<Job> {
  constructor(@Inject(REQUEST) private readonly request: IncomingMessage) {}
  allow() {
    return this.request.headers['x-role'] === 'rigger';
  }
  narrow({ resource }: Situation<Job>) {
    return { properties: { hours: { maximum: resource.hoursLeft } } };
  }
}

@Injectable({ scope: Scope.REQUEST })
class Caller {
  constructor(@Inject(REQUEST) readonly request: IncomingMessage) {}
}

/** Request-scoped only through what it depends on. */
@Injectable()
class InvoicePolicy implements Policy<Job> {
  constructor(private readonly caller: Caller) {}
  allow() {
    return this.caller.request.headers['x-role'] === 'clerk';
  }
}

@Injectable()
class Owners implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers['x-role'] === 'owner';
  }
}

@Injectable()
class Stamp implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return next.handle().pipe(tap(() => context.switchToHttp().getResponse().header('x-stamp', 'seen')));
  }
}

@Injectable()
class Remember implements NestInterceptor {
  private readonly results = new Map<string, unknown>();
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { url } = context.switchToHttp().getRequest();
    if (this.results.has(url)) return of(this.results.get(url));
    return next.handle().pipe(tap((result) => this.results.set(url, result)));
  }
}

@Hal(Job)
@Controller('jobs')
class JobsController {
  private listings = 0;

  /**
   * `urgent` is no `boolean`, or ValidationPipe would make one of any text before ParseBoolPipe saw it.
   * The hours count the calls, which shows whether the cache answered.
   */
  @Get()
  @UseInterceptors(Remember)
  findAll(
    @Query('urgent', new DefaultValuePipe(false), ParseBoolPipe) _urgent: unknown,
    @Query('trade', new ParseEnumPipe(Trade, { optional: true })) _trade?: string,
    @Query('boat', new ParseUUIDPipe({ optional: true })) _boat?: string,
  ) {
    return [job(1, ++this.listings)];
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number) {
    return id === 1 ? job(1, 5) : null;
  }

  @Post() create(@Body() { hours }: NewJob) {
    return job(2, hours);
  }

  @Post(':id/work')
  @Action({ policy: WorkPolicy, contentType: 'application/x-www-form-urlencoded' })
  work(@Current() { id, hoursLeft }: Job, @Body() { hours }: Work) {
    return job(id, hoursLeft - hours);
  }

  @Post(':id/invoice') @Action({ policy: InvoicePolicy }) invoice() {}

  @Post(':id/remind') @Action({ policy: InvoicePolicy }) remind() {}

  @Delete(':id') @UseGuards(Owners) remove() {}
}

function closedOnSunday(request: IncomingMessage, response: ServerResponse, next: () => void): void {
  if (request.headers['x-day'] === 'sunday') response.writeHead(503).end();
  else next();
}

@Module({
  imports: [HalModule.forRoot({ linkGuards: [Owners], checkResponses: true })],
  controllers: [JobsController],
  providers: [Caller],
})
class Workshop implements NestModule {
  configure(consumer: MiddlewareConsumer) {
    consumer.apply(closedOnSunday).forRoutes(JobsController);
  }
}

export async function openWorkshop(adapter: AbstractHttpAdapter): Promise<INestApplication> {
  const app = await NestFactory.create(Workshop, adapter, { logger: ['error'], abortOnError: false });
  app.enableCors({ origin: 'https://yard.example' });
  app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }));
  app.useGlobalInterceptors(new Stamp(), new ClassSerializerInterceptor(app.get(Reflector)));
  await app.listen(0, '127.0.0.1');
  return app;
}

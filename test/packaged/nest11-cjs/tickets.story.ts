// Passes once through each place where Halyard joins Nest's internals.
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Delete,
  Get,
  Inject,
  Injectable,
  Param,
  ParseIntPipe,
  Post,
  Query,
  Scope,
  UseGuards,
  ValidationPipe,
  VersioningType,
  type CanActivate,
  type ExecutionContext,
  type INestApplication,
} from '@nestjs/common';
import { Reflector, REQUEST } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { Exclude, Expose } from 'class-transformer';
import { IsInt, IsNumber, Min } from 'class-validator';
import { Action, Current, Hal, HalModule, Page, PageQuery, type Policy, type Situation } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { checkApi } from 'nestjs-halyard/testing';

class Ticket {
  @IsInt() id!: number;
  @Expose({ name: 'hours_left' }) @IsNumber() hoursLeft!: number;
  @Exclude() secret!: string;
}
class Work {
  @IsNumber({ maxDecimalPlaces: 1 }) @Min(0) hours!: number;
}

@Injectable({ scope: Scope.REQUEST })
class WorkPolicy implements Policy<Ticket> {
  constructor(@Inject(REQUEST) private readonly request: any) {}
  allow() {
    return this.request.headers['x-role'] === 'agent';
  }
  narrow({ resource }: Situation<Ticket>) {
    return { properties: { hours: { maximum: resource.hoursLeft } } };
  }
}

@Injectable()
class Admins implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers['x-role'] === 'admin';
  }
}

@Hal(Ticket)
@Controller('tickets')
class TicketsController {
  private readonly ticket = Object.assign(new Ticket(), { id: 1, hoursLeft: 5, secret: 'SECRET' });
  @Get() findAll(@Query() query: PageQuery) {
    return new Page([this.ticket], { ...query, total: 1 });
  }
  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number) {
    return id === 1 ? this.ticket : null;
  }
  @Post(':id/work')
  @Action({ policy: WorkPolicy, contentType: 'application/x-www-form-urlencoded' })
  work(@Current() ticket: Ticket, @Body() { hours }: Work) {
    return { ...ticket, hoursLeft: ticket.hoursLeft - hours };
  }
  @Delete(':id') @UseGuards(Admins) remove() {}
}

describe.each([ExpressAdapter, FastifyAdapter])('Nest 11 with %p', (Adapter) => {
  let app: INestApplication;
  let root: string;

  beforeAll(async () => {
    const imports = [HalModule.forRoot({ linkGuards: [Admins], checkResponses: true })];
    const module = await Test.createTestingModule({ imports, controllers: [TicketsController] }).compile();
    app = module.createNestApplication(new Adapter(), { forceCloseConnections: true });
    app.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, defaultVersion: '1' }).enableCors();
    app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
    app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
    await app.listen(0, '127.0.0.1');
    root = `${await app.getUrl()}/api/v1`;
  });
  afterAll(() => app.close());

  async function call(method: string, path: string, role: string, body?: string, type = 'application/hal+json') {
    const response = await fetch(root + path, {
      method,
      body,
      headers: { 'x-role': role, ...(body && { 'content-type': type }) },
    });
    return {
      status: response.status,
      type: response.headers.get('content-type'),
      json: (await response.json()) as any,
    };
  }

  it('offers each caller their actions, and takes one', async () => {
    const ticketFor = async (role: string) =>
      (await (await createClient(root, { headers: { 'x-role': role } }).root()).follow('tickets')).embedded('item')[0];
    const [agents, admins] = [await ticketFor('agent'), await ticketFor('admin')];
    expect([agents.can('work'), agents.can('remove'), admins.can('work'), admins.can('remove')]).toEqual([
      true,
      false,
      false,
      true,
    ]);
    expect((await agents.submit('work', { hours: 2 }))!.data).toEqual({ id: 1, hours_left: 3 });
  });

  it.each(['{"hours":-1}', '{"hours":6}', '{"hours":1e-7}'])('points at what is wrong in %s', async (body) => {
    const refused = await call('POST', '/tickets/1/work', 'agent', body);
    expect(refused).toMatchObject({
      status: 400,
      type: 'application/problem+json',
      json: { errors: [{ pointer: '#/hours' }] },
    });
  });

  it('answers what no route takes', async () => {
    expect(await call('POST', '/tickets/1/work', 'agent', '{')).toMatchObject({
      status: 400,
      type: 'application/problem+json',
    });
    expect((await call('POST', '/tickets/1/work', 'agent', 'a,b', 'text/csv')).status).toBe(415);
    expect((await call('PUT', '/tickets/1', 'agent', '{}')).status).toBe(405);
    expect(Object.keys((await call('OPTIONS', '/tickets/1', 'admin')).json)).toEqual(['get', 'delete']);
  });

  it('gives the checker nothing to find', async () => {
    expect((await checkApi(root, { headers: { 'x-role': 'agent' } })).findings).toEqual([]);
  });
});

import { Controller, Get, Module, Post, SetMetadata, type ExecutionContext } from '@nestjs/common';
import { APP_GUARD, NestFactory, Reflector } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { IsInt } from 'class-validator';
import { Hal, HalLinks, HalModule, Returns, Unlinked } from 'nestjs-halyard';
import { problemsOf } from '../support/findings.js';
import { platforms, start } from '../support/start.js';

class Order {
  @IsInt() id!: number;
}

@Hal(Order)
@Controller('orders')
class OrdersController {
  @Get() findAll() {
    return [];
  }
  @Post() create() {}
  @Get(':id') findOne() {
    return { id: 1, column: 2 };
  }
  @Get(':id/pdf') @Returns('raw') @Unlinked() pdf() {}
}

const controllers = [OrdersController];

describe.each(platforms)('HalModule on %s', (platform) => {
  it('takes its options from a factory', async () => {
    @Module({ providers: [{ provide: 'TITLE', useValue: 'Late' }], exports: ['TITLE'] })
    class ConfigModule {}
    const endpoints = { decorators: [SetMetadata('public', true)] };
    const halModule = HalModule.forRootAsync({
      imports: [ConfigModule],
      inject: ['TITLE'],
      useFactory: async (title: string) => ({ title, rootPath: '/api', endpoints }),
    });
    const guard = { canActivate: (context: ExecutionContext) => new Reflector().get('public', context.getHandler()) };

    const { get } = await start(platform, {
      hal: false,
      imports: [halModule],
      controllers,
      providers: [{ provide: APP_GUARD, useValue: guard }],
    });
    expect((await get('/api')).json.title).toBe('Late');
    expect((await get('/orders')).status).toBe(403);
  });

  it('works in a testing module', async () => {
    const module = await Test.createTestingModule({ imports: [HalModule.forRoot()], controllers }).compile();
    const app =
      platform === 'fastify' ? module.createNestApplication(new FastifyAdapter()) : module.createNestApplication();
    await app.listen(0, '127.0.0.1');
    try {
      const url = `${await app.getUrl()}/orders/1`;
      expect(Object.keys(await (await fetch(url)).json())).toEqual(['$schema', 'id', '_links']);
      expect((await fetch(url, { method: 'PUT' })).status).toBe(405);
    } finally {
      await app.close();
    }
  });

  it('may also be imported bare, by a feature module', async () => {
    @Module({ imports: [HalModule], controllers })
    class OrdersModule {}
    const { get } = await start(platform, { imports: [OrdersModule] });
    expect((await get('/orders/1')).type).toBe('application/hal+json');
  });

  it("logs each route's role, rel and result", async () => {
    const { logs } = await start(platform, { controllers });
    expect(logs.log.filter((line) => line.includes('OrdersController.'))).toEqual([
      'GET /orders: collection, rel "orders", returns [Order] (OrdersController.findAll)',
      'POST /orders: action on the collection, rel "create", returns nothing (OrdersController.create)',
      'GET /orders/:id: self, rel "self", returns Order (OrdersController.findOne)',
      'GET /orders/:id/pdf: link on each item, unlinked, returns raw (OrdersController.pdf)',
    ]);
    expect(logs.warn).toEqual([]);
  });
});

describe('HalModule', () => {
  it('must be there for @Hal to serve', async () => {
    expect(await problemsOf({ hal: false, controllers })).toMatch(/OrdersController has @Hal.*HalModule.forRoot/);
    expect(await problemsOf({ hal: false, imports: [HalModule], controllers })).toMatch(/HalModule.forRoot/);
  });

  it('links once to a controller that two modules list', async () => {
    @Module({ controllers })
    class OrdersModule {}
    const { get } = await start('express', { imports: [OrdersModule], controllers });
    expect((await get('/')).json._links.orders.href).toBe('/orders');
    expect((await get('/orders/1')).json).not.toHaveProperty('column');
  });

  it('must be set up only once', async () => {
    const message = await problemsOf({ imports: [HalModule.forRoot({ rootPath: '/other' })], controllers });
    expect(message).toMatch(/^Halyard found 1 problem:\s+HalModule: forRoot .* more than once/);
  });

  it("is not needed in a controller's unit test", async () => {
    const module = await Test.createTestingModule({ controllers }).compile();
    expect((await module.init()).get(OrdersController).findOne()).toEqual({ id: 1, column: 2 });
  });

  it.each([
    ['with', [HalModule.forRoot()]],
    ['without', []],
  ])('lets a worker start %s it', async (_name, imports) => {
    @Module({ imports, controllers })
    class WorkerModule {}
    const worker = await NestFactory.createApplicationContext(WorkerModule, { logger: false, abortOnError: false });
    expect(worker.get(OrdersController)).toBeInstanceOf(OrdersController);
    if (imports.length)
      expect(() => worker.get(HalLinks).href(OrdersController, 'findAll')).toThrow(/HTTP application/);
    await worker.close();
  });
});

import { AsyncLocalStorage } from 'node:async_hooks';
import {
  Body,
  Controller,
  Get,
  Module,
  Post,
  RequestMethod,
  UnauthorizedException,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Action, Hal } from 'nestjs-halyard';
import { platforms, start, type Platform } from '../support/start.js';

class Till {
  @IsInt() id!: number;
}
class Withdrawal {
  @IsInt() amount!: number;
}

const branch = new AsyncLocalStorage<number>();
const CASHIER = { 'x-role': 'cashier' };

@Hal(Till)
@Controller('tills')
class Tills {
  @Get(':id') findOne() {
    return { id: 1, cash: branch.getStore() ?? 4242 };
  }
  @Post(':id/withdraw')
  @Action({ narrow: ({ resource }) => ({ properties: { amount: { maximum: resource.cash } } }) })
  withdraw(@Body() _withdrawal: Withdrawal) {}
}

function open(platform: Platform, middleware: (request: any, response: any, next: any) => unknown, route: any = Tills) {
  @Module({ controllers: [Tills] })
  class Shop {
    configure(consumer: MiddlewareConsumer) {
      consumer.apply(middleware).forRoutes(route);
    }
  }
  return start(platform, { imports: [Shop] }).then(
    ({ call }) =>
      (headers = {}) =>
        call('OPTIONS', '/tills/1/withdraw', undefined, headers),
  );
}

const unless = (refuse: (response: any, next: any) => unknown) => (request: any, response: any, next: any) =>
  request.headers['x-role'] || request.method === 'OPTIONS' ? next() : refuse(response, next);
const ending = (status: number) => unless((response) => response.writeHead(status).end());
const throwing = unless(() => {
  throw new UnauthorizedException();
});

describe.each(platforms)("OPTIONS and the GET's middleware on %s", (platform) => {
  it.each<[string, any, any, number]>([
    ['throws', throwing, Tills, 401],
    ['passes an error on', unless((_response, next) => next(new UnauthorizedException())), Tills, 401],
    ['answers 403 by itself', ending(403), Tills, 403],
    ['redirects', ending(302), Tills, 200],
    ['is bound to the GET alone', throwing, { path: 'tills/:till', method: RequestMethod.GET }, 401],
    ['is bound to one item', throwing, { path: 'tills/1', method: RequestMethod.GET }, 401],
    ['is bound to everything, but lets OPTIONS pass', throwing, '*path', 401],
  ])('shows nothing to a caller whom middleware refuses that %s', async (_name, middleware, route, status) => {
    const options = await open(platform, middleware, route);
    expect((await options(CASHIER)).text).toContain('"maximum":4242');
    expect(await options()).toMatchObject({ status, text: expect.not.stringContaining('4242') });
  });

  it('leaves out middleware that the GET does not meet', async () => {
    for (const route of [
      { path: 'tills/2', method: RequestMethod.GET },
      { path: 'tills/:id', method: RequestMethod.PUT },
    ])
      expect((await (await open(platform, throwing, route))()).text).toContain('"maximum":4242');
  });

  it('loads the item in the context that the middleware opens', async () => {
    const options = await open(platform, (_request, _response, next) => branch.run(17, next));
    expect((await options()).text).toContain('"maximum":17');
  });
});

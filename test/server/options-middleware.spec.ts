import {
  Body,
  Controller,
  Get,
  Module,
  Param,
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

const CASHIER = { 'x-role': 'cashier' };

@Hal(Till)
@Controller('tills')
class Tills {
  @Get(':id') findOne(@Param('id') id: string) {
    return id !== '1' ? undefined : { id: 1, cash: 4242 };
  }
  @Post(':id/withdraw')
  @Action({ narrow: ({ resource }) => ({ properties: { amount: { maximum: resource.cash } } }) })
  withdraw(@Body() _withdrawal: Withdrawal) {}
}

function signIn(request: any, _response: unknown, next: (error?: Error) => void) {
  next(request.headers['x-role'] ? undefined : new UnauthorizedException());
}

async function open(platform: Platform, route: any) {
  @Module({ controllers: [Tills] })
  class Shop {
    configure(consumer: MiddlewareConsumer) {
      consumer.apply(signIn).forRoutes(route);
    }
  }
  const api = await start(platform, { imports: [Shop] });
  return { ...api, options: (url: string, headers = {}) => api.call('OPTIONS', url, undefined, headers) };
}

describe.each(platforms)("OPTIONS and the GET's middleware on %s", (platform) => {
  it.each<[string, any]>([
    ['the controller', Tills],
    ['the GET', { path: 'tills/:till', method: RequestMethod.GET }],
    ['every GET', { path: '*path', method: RequestMethod.GET }],
  ])('shows nothing of an item, not even that it exists, past middleware that is bound to %s', async (_name, route) => {
    const { options, logs } = await open(platform, route);
    for (const id of [1, 2]) {
      expect(await options(`/tills/${id}/withdraw`)).toMatchObject({
        status: 200,
        text: '{"x-undecided":["post"]}',
        headers: { allow: 'POST, OPTIONS' },
      });
      expect(Object.keys((await options(`/tills/${id}`)).json)).toEqual(['get']);
    }
    expect(logs.warn.filter((line) => line.startsWith('Tills.findOne: OPTIONS'))).toHaveLength(1);
  });

  it("shows nothing past middleware for all methods of self's path, whether or not that reaches below it", async () => {
    const { options } = await open(platform, 'tills/:id');
    expect((await options('/tills/1/withdraw')).text).not.toContain('4242');
  });

  it('shows all to a caller who has passed the middleware that the GET has', async () => {
    const { options } = await open(platform, '*path');
    expect((await options('/tills/1/withdraw', CASHIER)).text).toContain('"maximum":4242');
    expect((await options('/tills/1/withdraw')).status).toBe(401);
  });

  it('is not held back by middleware that the GET does not meet', async () => {
    for (const route of [
      { path: 'tills/2', method: RequestMethod.GET },
      { path: 'tills/:id', method: RequestMethod.PUT },
    ])
      expect((await (await open(platform, route)).options('/tills/1/withdraw')).text).toContain('"maximum":4242');
  });
});

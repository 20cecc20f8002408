import { Controller, Get, Injectable, VersioningType, type OnModuleInit } from '@nestjs/common';
import { IsString } from 'class-validator';
import { Hal, HalLinks } from 'nestjs-halyard';
import { platforms, start } from '../support/start.js';

class Order {
  @IsString() id!: string;
}

@Hal(Order)
@Controller({ path: 'orders', version: ['10', '9'] })
class OrdersController {
  @Get() findAll() {}
  @Get(':id') findOne() {}
  helper() {}
}

@Controller('unsubscribe')
class PlainController {
  @Get(':token') leave() {}
}

const controllers = [OrdersController, PlainController];

describe.each(platforms)('HalLinks on %s', (platform) => {
  it('builds the URL of any handler, encoding each value once', async () => {
    const links = (await start(platform, { controllers })).app.get(HalLinks);
    expect(links.href(OrdersController, 'findOne', { id: 'a/b%' })).toBe('/orders/a%2Fb%25');
    expect(links.href(OrdersController, 'findAll', {}, { tag: ['a&b', 'c'], page: undefined })).toBe(
      '/orders?tag=a%26b&tag=c',
    );
    expect(links.href(PlainController, 'leave', { token: 7 })).toBe('/unsubscribe/7');
  });

  it('is ready in onModuleInit, with baseUrl, the prefix and the latest version', async () => {
    @Injectable()
    class Mailer implements OnModuleInit {
      url?: string;
      constructor(private readonly links: HalLinks) {}
      onModuleInit() {
        this.url = this.links.href(OrdersController, 'findOne', { id: 1 });
      }
    }
    const { app } = await start(platform, {
      hal: { baseUrl: 'https://shop.example/eu/' },
      controllers,
      providers: [Mailer],
      prepare: (app) => app.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI }),
    });
    expect(app.get(Mailer).url).toBe('https://shop.example/eu/api/v10/orders/1');
  });

  it('says why it cannot build a URL', async () => {
    const links = (await start(platform, { controllers })).app.get(HalLinks);
    expect(() => links.href(OrdersController, 'findOne')).toThrow(
      /OrdersController.findOne: the path \/orders\/:id cannot be filled/,
    );
    expect(() => links.href(OrdersController, 'findOne', { id: '..' })).toThrow(/cannot be filled/);
    expect(() => links.href(OrdersController, 'helper')).toThrow(/OrdersController.helper is no route/);
  });
});

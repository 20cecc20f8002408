import {
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  Param,
  Post,
  Put,
  Redirect,
  Res,
  Sse,
  StreamableFile,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ApiCreatedResponse, ApiOkResponse } from '@nestjs/swagger';
import { IsInt, IsString } from 'class-validator';
import { Hal, Related, Returns } from 'nestjs-halyard';
import { of } from 'rxjs';
import { hrefsOf } from '../support/hrefs.js';
import { surroundings, start, type Api } from '../support/start.js';

class Invoice {
  @IsInt() id!: number;
}
class Order {
  @IsInt() id!: number;
  @IsInt() @Related('invoice', () => Invoice) invoiceId!: number;
}
class Quote {
  @IsString() price!: string;
}

const order = { id: 1, invoiceId: 4 };

@Hal(Invoice)
@Controller('invoices')
class InvoicesController {
  @Get() findAll() {
    return { data: ['SECRET'] };
  }
  @Get(':id') findOne() {
    return { id: 'four' };
  }
  @Post(':id/send') send() {
    return { token: 'SECRET' };
  }
  @Post(':id/undo') undo() {
    return Object.assign(new Order(), order);
  }
}

@Hal(Order)
@Controller('orders')
class OrdersController {
  constructor(private readonly host: HttpAdapterHost) {}

  @Post() create() {
    return order;
  }
  @Post('later') @HttpCode(202) queue() {
    return order;
  }
  @Get(':id') findOne(@Param('id') id: string) {
    return of(id === '1' ? order : null);
  }
  @Put(':id') update() {
    return Promise.resolve(order);
  }
  @Post(':id/pay') pay() {
    return order;
  }
  @Post(':id/copy') @HttpCode(201) copy() {
    return { ...order, id: 2 };
  }
  @Post(':id/touch') touch() {}
  @Delete(':id') remove() {
    return order;
  }
  @Post(':id/bill') @ApiCreatedResponse({ type: Invoice }) bill() {
    return { id: 4, column: 'SECRET' };
  }
  @Get(':id/bills') @ApiOkResponse({ type: [Invoice] }) bills() {
    return [{ id: 4 }];
  }
  @Get(':id/quote') @ApiOkResponse({ type: Quote }) quote() {
    return { price: '9', cost: 'SECRET' };
  }

  @Post(':id/token') @Returns('raw') token() {
    return { token: 't' };
  }
  @Get(':id/pdf') pdf(): StreamableFile {
    return new StreamableFile(Buffer.from('%PDF'), { type: 'application/pdf' });
  }
  @Get(':id/zip') async zip() {
    return new StreamableFile(Buffer.from('PK'), { type: 'application/zip' });
  }
  @Get(':id/csv') @Header('Content-Type', 'text/csv') csv() {
    return 'a,b';
  }
  @Get(':id/own') own(@Res() response: object) {
    this.host.httpAdapter.reply(response, { own: true }, 200);
  }
  @Get(':id/track') @Redirect('/orders/1') track() {}
  @Sse(':id/events') events() {
    return of({ data: 'one' }, { data: 'two' });
  }
}

describe.each(surroundings)('results on %s', (platform) => {
  let api: Api;
  beforeAll(async () => {
    api = await start(platform, { controllers: [OrdersController, InvoicesController] });
  });

  it.each([
    ['POST', '/orders', 201, '/orders/1', '/orders/1'],
    ['POST', '/orders/later', 202, '/orders/1', '/orders/1'],
    ['PUT', '/orders/1', 200, undefined, '/orders/1'],
    ['POST', '/orders/1/pay', 200, undefined, '/orders/1'],
    ['POST', '/orders/1/copy', 201, '/orders/2', '/orders/2'],
    ['POST', '/orders/1/bill', 200, undefined, '/invoices/4'],
    ['POST', '/orders/1/touch', 204, undefined, undefined],
    ['POST', '/orders/1/token', 201, undefined, undefined],
    ['GET', '/orders/2', 404, undefined, undefined],
  ])('answers %s %s with %i', async (method, url, ...expected) => {
    const { status, headers } = await api.call(method, url);
    expect([status, headers.location, headers['content-location']]).toEqual(expected);
  });

  it('offers no action on what was deleted', async () => {
    expect(hrefsOf((await api.call('DELETE', '/orders/1')).json)).toEqual({
      self: '/orders/1',
      invoice: '/invoices/4',
    });
  });

  it("reads a result's class from Swagger's decorators", async () => {
    expect((await api.call('POST', '/orders/1/bill')).text).not.toContain('SECRET');
    expect((await api.get('/orders/1/bills')).json._embedded.item[0]._links.self.href).toBe('/invoices/4');
    expect(Object.keys((await api.get('/orders/1/quote')).json)).toEqual(['$schema', 'price', '_links']);
  });

  it.each([
    ['pdf', 200, 'application/pdf', '%PDF'],
    ['zip', 200, 'application/zip', 'PK'],
    ['csv', 200, 'text/csv', 'a,b'],
    ['own', 200, 'application/json', '{"own":true}'],
    ['events', 200, 'text/event-stream', expect.stringMatching(/data: one[^]*data: two/)],
  ])('links the raw route %s, and leaves its answer alone', async (rel, status, type, text) => {
    const { href } = (await api.get('/orders/1')).json._links[rel];
    expect(await api.get(href)).toMatchObject({ status, type, text });
  });

  it('lets a redirect through', async () => {
    expect(await api.get('/orders/1/track')).toMatchObject({ status: 302, headers: { location: '/orders/1' } });
  });

  it.each([
    ['GET', '/invoices', /^InvoicesController.findAll: it gave an object with data .*unwrap/],
    ['POST', '/invoices/4/send', /^InvoicesController.send: it gave an object with token .*@Returns/],
    ['POST', '/invoices/4/undo', /^InvoicesController.undo: .*@Returns\(Order\)/],

    ['GET', '/invoices/4', /^InvoicesController.findOne: its response breaks invoice.json at #\/id/],
  ])('answers a wrong result of %s %s with a bare 500, and logs the fix', async (method, url, logged) => {
    expect((await api.call(method, url)).json).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
    });
    expect(api.logs.error.at(-1)).toMatch(logged);
  });
});

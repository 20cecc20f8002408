import { Body, Controller, Delete, Get, Param, Patch, Post } from '@nestjs/common';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsDate, IsInt, IsString } from 'class-validator';
import { Action, Collection, Hal, Returns, Self, Unlinked } from 'nestjs-halyard';
import { entriesOf, hrefsOf } from '../support/hrefs.js';
import { errorsOf, resolve } from '../support/schemas.js';
import { surroundings, start, type Api } from '../support/start.js';

class Address {
  @IsString() city!: string;
  @Exclude() doorCode!: string;
}
class Order {
  @IsString() id!: string;
  @Expose({ name: 'placed_at' }) @IsDate() placedAt!: Date;
  @Type(() => Address) address!: Address;
  @IsInt() @Exclude() margin!: number;
}
class NewOrder {
  @IsString() city!: string;
}
class Totals {
  @IsInt() count!: number;
}

const row = (id: string) => ({
  id,
  placedAt: new Date(0),
  address: { city: 'Oslo', doorCode: 'SECRET', column: 'SECRET' },
  margin: 'SECRET',
  column: 'SECRET',
});

@Hal(Order)
@Controller('orders')
class OrdersController {
  @Get() findAll() {
    return ['1', 'a b/ü?#%', '..'].map(row);
  }
  @Post() create(@Body() _body: NewOrder) {
    return row('2');
  }
  @Get('totals') @Returns(Totals) showTotals() {
    return { count: 2, revenue: 'SECRET' };
  }
  @Get(':id') findOne(@Param('id') id: string) {
    return row(id);
  }
  @Post(':id/pay') @Action({ title: 'Pay now' }) payInFull() {}
  @Post(':orderId/ship') @Action({ rel: 'dispatch' }) ship() {}
  @Get(':id/label') @Returns('raw') getPDFLabel() {}
  @Delete(':id/notes/:noteId') removeNote() {}
  @Post(':id/audit') @Unlinked() audit() {}
}

class User {
  @IsInt() id!: number;
}

describe.each(surroundings)('resources on %s', (platform) => {
  let api: Api;
  beforeAll(async () => {
    api = await start(platform, { hal: { title: 'Shop', version: '2.1.0' }, controllers: [OrdersController] });
  });

  it('starts from a root that names the API and its collections', async () => {
    const { json, type } = await api.get('/');
    expect(type).toBe('application/hal+json');
    expect(json).toMatchObject({ title: 'Shop', version: '2.1.0', _links: { self: { href: '/' } } });
    expect(json._links.orders).toEqual({
      href: '/orders',
      describedby: `${api.origin}/schemas/2.1.0/order-collection.json`,
    });
  });

  it('sends only what the class declares, at any depth, from a plain object', async () => {
    const { $schema, _links, ...data } = (await api.get('/orders/1')).json;
    expect($schema).toBe(`${api.origin}/schemas/2.1.0/order.json`);
    expect(data).toEqual({ id: '1', placed_at: '1970-01-01T00:00:00.000Z', address: { city: 'Oslo' } });
  });

  it('links each route at or below self from the item', async () => {
    expect((await api.get('/orders/1')).json._links).toEqual({
      self: { href: '/orders/1' },
      pay_in_full: { href: '/orders/1/pay', method: 'POST', title: 'Pay now' },
      dispatch: { href: '/orders/1/ship', method: 'POST' },
      get_pdf_label: { href: '/orders/1/label' },
      remove_note: { href: '/orders/1/notes/{noteId}', method: 'DELETE', templated: true },
    });
  });

  it('still answers an unlinked route', async () => {
    expect((await api.call('POST', '/orders/1/audit')).status).toBe(204);
  });

  it('links every other route from the collection', async () => {
    const { json } = await api.get('/orders');
    expect(hrefsOf(json)).toEqual({ self: '/orders', create: 'POST /orders', show_totals: '/orders/totals' });
    expect(errorsOf(await resolve(api, json.$schema), json)).toEqual([]);
  });

  it('embeds each item whole, at an href that leads back to it', async () => {
    const [, odd] = (await api.get('/orders')).json._embedded.item;
    expect((await api.get(odd._links.self.href)).json).toEqual(odd);
  });

  it('makes no href of a key that a client would resolve away', async () => {
    expect((await api.get('/orders')).json._embedded.item[2]._links).toEqual({});
  });

  it('serves a class that is no resource at the URL that gave it', async () => {
    expect((await api.get('/orders/totals?year=1')).json).toEqual({
      $schema: `${api.origin}/schemas/2.1.0/totals.json`,
      count: 2,
      _links: { self: { href: '/orders/totals?year=1' } },
    });
  });

  it('takes @Self and @Collection over the conventions', async () => {
    @Hal(User)
    @Controller()
    class UsersController {
      @Get('people/all') @Collection({ rel: 'people' }) list() {
        return [{ id: 1 }];
      }
      @Get('person/:id') @Self() show() {}
      @Patch('person/:id') edit() {}
    }
    const { get } = await start(platform, { controllers: [UsersController] });
    expect(entriesOf((await get('/')).json)).toEqual({ people: '/people/all' });
    expect(hrefsOf((await get('/people/all')).json._embedded.item[0])).toEqual({
      self: '/person/1',
      edit: 'PATCH /person/1',
    });
  });

  it('puts on the root what has no collection to be linked from', async () => {
    @Hal(User)
    @Controller('users')
    class UsersController {
      @Post() signUp() {}
      @Get(':id') findOne() {}
    }
    @Hal(undefined, { links: () => ({ terms: 'https://example.com/terms' }) })
    @Controller('auth')
    class AuthController {
      @Post('login') @Returns('raw') logIn() {}
    }
    const { json } = await (await start(platform, { controllers: [UsersController, AuthController] })).get('/');
    expect(json._links.users.templated).toBe(true);
    expect(entriesOf(json)).toEqual({
      users: '/users/{id}',
      sign_up: 'POST /users',
      log_in: 'POST /auth/login',
      terms: 'https://example.com/terms',
    });
  });

  describe('a self with no parameter', () => {
    @Hal(User)
    @Controller('me')
    class MeController {
      @Get() @Returns(User) show() {
        return { id: 1 };
      }
      @Patch() update() {}
      @Get('friends') @Returns([User]) friends() {
        return [{ id: 2 }];
      }
      @Get('manager') @Returns(User) manager() {
        return { id: 3 };
      }
    }
    @Hal(User, { canonical: true })
    @Controller('users')
    class UsersController {
      @Get(':id') findOne() {}
    }

    it('is linked from the root, and has the actions of its controller', async () => {
      const { get } = await start(platform, { controllers: [MeController] });
      expect(entriesOf((await get('/')).json)).toEqual({ me: '/me' });
      expect(hrefsOf((await get('/me')).json)).toEqual({
        self: '/me',
        update: 'PATCH /me',
        friends: '/me/friends',
        manager: '/me/manager',
      });
    });

    it('lends its URL to nobody else', async () => {
      const alone = await start(platform, { controllers: [MeController] });
      expect((await alone.get('/me/friends')).json._embedded.item[0]._links).toEqual({});

      const { get } = await start(platform, { controllers: [MeController, UsersController] });
      expect(hrefsOf((await get('/me/friends')).json._embedded.item[0])).toEqual({ self: '/users/2' });
      expect(hrefsOf((await get('/me/manager')).json)).toEqual({ self: '/users/3' });
    });
  });
});

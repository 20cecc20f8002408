import { Body, Controller, Delete, Get, Module, Param, Patch, Post } from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import { Exclude, Expose } from 'class-transformer';
import { IsInt, IsString } from 'class-validator';
import { Action, Collection, Hal, Related, Returns, Self } from 'nestjs-halyard';
import { entriesOf, hrefsOf } from '../support/hrefs.js';
import { platforms, start } from '../support/start.js';

class Shop {
  @IsInt() id!: number;
}
class Item {
  @IsInt() id!: number;
}

@Hal(Shop)
@Controller('shops')
class ShopsController {
  @Get() findAll() {
    return [];
  }
  @Get(':id') findOne(@Param('id') id: string) {
    return { id: Number(id) };
  }
}

describe.each(platforms)('routing on %s', (platform) => {
  describe('keys', () => {
    class Book {
      @IsInt() id!: number;
      @IsString() slug!: string;
      @Expose({ name: 'shelf_mark' }) @IsString() shelfMark!: string;
      @Exclude() token!: string;
    }

    it.each([
      ['the property of that name', ':slug', {}, '/books/dune'],
      ['the property that goes out under that name', ':shelf_mark', {}, '/books/F7'],
      ['id, failing that', ':bookId', {}, '/books/1'],
      ['the property that key names', ':id', { key: 'slug' }, '/books/dune'],
      ['a hidden property, if key names it', ':id', { key: 'token' }, '/books/t0'],
    ] as const)('fills the last parameter with %s', async (_name, path, options, href) => {
      @Hal(Book, options)
      @Controller('books')
      class BooksController {
        @Get(path) findOne() {
          return { id: 1, slug: 'dune', shelfMark: 'F7', token: 't0' };
        }
      }
      const { json } = await (await start(platform, { controllers: [BooksController] })).get('/books/asked');
      expect(json._links.self.href).toBe(href);
      expect(json).not.toHaveProperty('token');
    });

    it('fills a later parameter only where it is mapped', async () => {
      @Hal(Book)
      @Controller('books')
      class BooksController {
        @Get(':id') findOne() {
          return { id: 1, slug: 'dune', shelfMark: 'F7' };
        }
        @Post(':id/rename/:slug') rename() {}
        @Delete(':id/shelves/:mark') @Action({ params: { mark: 'shelfMark' } }) unshelve() {}
      }
      const { json } = await (await start(platform, { controllers: [BooksController] })).get('/books/1');
      expect(hrefsOf(json)).toMatchObject({
        rename: 'POST /books/1/rename/{slug}',
        unshelve: 'DELETE /books/1/shelves/F7',
      });
    });

    it.each(platform === 'express' ? ['*path', '{*path}', '*'] : ['*'])(
      'keeps the slashes in the wildcard %s',
      async (path) => {
        @Hal(Book, { key: 'slug' })
        @Controller('books')
        class BooksController {
          @Get(path) findOne() {
            return { id: 1, slug: 'sci fi/dune', shelfMark: 'F7' };
          }
        }
        const { json } = await (await start(platform, { controllers: [BooksController] })).get('/books/a/b');
        expect(json._links.self.href).toBe('/books/sci%20fi/dune');
      },
    );
  });

  describe('nested controllers', () => {
    @Hal(Item)
    @Controller('shops/:shopId/items')
    class ItemsController {
      @Get() findAll() {
        return [{ id: 5 }];
      }
      @Post() create() {
        return { id: 6 };
      }
      @Get(':id') findOne() {}
      @Delete(':id') remove() {}
    }

    it('are linked from their parent, and take its key from the request', async () => {
      const { get, call } = await start(platform, { controllers: [ShopsController, ItemsController] });
      expect(entriesOf((await get('/')).json)).toEqual({ shops: '/shops' });
      expect(hrefsOf((await get('/shops/3')).json)).toEqual({ self: '/shops/3', items: '/shops/3/items' });

      const { json } = await get('/shops/3/items');
      expect(hrefsOf(json).create).toBe('POST /shops/3/items');
      expect(hrefsOf(json._embedded.item[0])).toEqual({ self: '/shops/3/items/5', remove: 'DELETE /shops/3/items/5' });
      expect((await call('POST', '/shops/3/items')).headers.location).toBe('/shops/3/items/6');
    });

    it('are templated on the root where no controller serves the parent', async () => {
      const { json } = await (await start(platform, { controllers: [ItemsController] })).get('/');
      expect(json._links.items).toMatchObject({ href: '/shops/{shopId}/items', templated: true });
    });

    it('prefer a property to the request, but never the key', async () => {
      class Stock {
        @IsInt() id!: number;
        @IsInt() aisle!: number;
        @IsInt() shelfNo!: number;
      }
      @Hal(Stock)
      @Controller('shops/:id/:aisle/:shelf/stock')
      class StockController {
        @Get(':stockId') @Self({ params: { shelf: 'shelfNo' } }) findOne() {
          return { id: 9, aisle: 7, shelfNo: 8 };
        }
      }
      const { json } = await (await start(platform, { controllers: [StockController] })).get('/shops/1/2/3/stock/4');
      expect(json._links.self.href).toBe('/shops/1/7/8/stock/9');
    });

    it('put their actions on the parent where they have no collection', async () => {
      @Hal()
      @Controller('shops/:shopId')
      class OpeningController {
        @Post('open') open() {}
      }
      const { get } = await start(platform, { controllers: [ShopsController, OpeningController] });
      expect(hrefsOf((await get('/shops/3')).json).open).toBe('POST /shops/3/open');
    });

    it("may have the parent in each handler's path", async () => {
      @Hal(Item)
      @Controller()
      class ItemsController {
        @Get('shops/:shopId/items') @Collection() findAll() {
          return [];
        }
        @Post('shops/:shopId/items') create() {}
        @Get('items/:id') @Self() findOne() {}
      }
      const { get } = await start(platform, { controllers: [ShopsController, ItemsController] });
      expect(hrefsOf((await get('/shops/3')).json).items).toBe('/shops/3/items');
      expect(hrefsOf((await get('/shops/3/items')).json).create).toBe('POST /shops/3/items');
    });
  });

  describe('several controllers for one resource', () => {
    @Hal(Item, { canonical: true })
    @Controller('items')
    class ItemsController {
      @Get(':id') findOne() {
        return { id: 5 };
      }
      @Post(':id/buy') buy() {}
    }

    it('give each document the actions of its own, and links to the canonical one', async () => {
      class Review {
        @IsInt() id!: number;
        @IsInt() @Related('item', () => Item) itemId!: number;
      }
      @Hal(Item)
      @Controller('stock')
      class StockController {
        @Get(':id') findOne() {
          return { id: 5 };
        }
        @Delete(':id') remove() {}
      }
      @Hal(Review)
      @Controller('reviews')
      class ReviewsController {
        @Get(':id') findOne() {
          return { id: 1, itemId: 5 };
        }
      }
      const { get } = await start(platform, { controllers: [ItemsController, StockController, ReviewsController] });
      expect(hrefsOf((await get('/stock/5')).json)).toEqual({ self: '/stock/5', remove: 'DELETE /stock/5' });
      expect(hrefsOf((await get('/reviews/1')).json).item).toBe('/items/5');
    });

    it('let one that only lists and creates give the documents of the canonical one', async () => {
      @Hal(Item)
      @Controller('shops/:shopId/items')
      class ShopItemsController {
        @Get() findAll() {
          return [{ id: 5 }];
        }
        @Post() create() {
          return { id: 6 };
        }
      }
      const { get, call } = await start(platform, {
        controllers: [ShopsController, ItemsController, ShopItemsController],
      });
      expect((await get('/shops/3/items')).json._embedded.item).toEqual([(await get('/items/5')).json]);
      expect(await call('POST', '/shops/3/items')).toMatchObject({ status: 201, headers: { location: '/items/6' } });
    });

    it('let one with actions but no self borrow the self', async () => {
      @Hal(Item)
      @Controller('basket')
      class BasketController {
        @Get() findAll() {
          return [{ id: 5 }];
        }
        @Delete(':id') remove() {}
      }
      const { json } = await (
        await start(platform, { controllers: [ItemsController, BasketController] })
      ).get('/basket');
      expect(hrefsOf(json._embedded.item[0])).toEqual({ self: '/items/5', remove: 'DELETE /basket/5' });
    });
  });

  it('links to the first of several paths, and leaves optional parts out', async () => {
    @Hal(Item)
    @Controller(['items', 'products'])
    class ItemsController {
      @Get(platform === 'express' ? '{:tag}' : ':tag?') findAll() {
        return [{ id: 5 }];
      }
      @Get([':id/view', ':id/show']) @Self() findOne() {
        return { id: 5 };
      }
    }
    const { get } = await start(platform, { controllers: [ItemsController] });
    const { items, ...others } = entriesOf((await get('/')).json);
    expect(others).toEqual({});
    expect((await get(items as string)).json._embedded.item[0]._links.self.href).toBe('/items/5/view');
    expect((await get('/products/5/show')).json._links.self.href).toBe('/products/5/view');
  });

  it('tells two versions of a singleton from a parent and its child', async () => {
    const controllers = ['1', '2'].map((version) => {
      @Hal(Shop)
      @Controller({ path: 'home', version })
      class HomeController {
        @Get() @Self() show() {}
      }
      return HomeController;
    });
    const { get } = await start(platform, { controllers, prepare: (app) => app.enableVersioning() });
    expect(entriesOf((await get('/v2')).json)).toEqual({ home: '/v2/home' });
  });

  it('follows a global prefix and its exclusions', async () => {
    const { get, origin } = await start(platform, {
      hal: { rootPath: 'start' },
      controllers: [ShopsController],
      prepare: (app) => app.setGlobalPrefix('/api/', { exclude: ['shops/:id'] }),
    });
    expect(entriesOf((await get('/api/start')).json)).toEqual({ shops: '/api/shops' });
    const { json } = await get('/shops/3');
    expect(json).toMatchObject({
      $schema: `${origin}/api/schemas/1.0.0/shop.json`,
      _links: { self: { href: '/shops/3' } },
    });
    expect((await get(json.$schema)).status).toBe(200);
  });

  it("follows RouterModule, whose parameters all of a module's links share", async () => {
    class Till {
      @IsInt() id!: number;
      @IsInt() @Related('shop', () => Shop) shopId!: number;
    }
    @Hal(Till)
    @Controller('tills')
    class TillsController {
      @Get(':id') findOne() {
        return { id: 1, shopId: 3 };
      }
    }
    @Module({ controllers: [ShopsController, TillsController] })
    class TenantModule {}

    const imports = [TenantModule, RouterModule.register([{ path: 't/:tenant', module: TenantModule }])];
    const { get } = await start(platform, { imports });
    expect(hrefsOf((await get('/')).json).shops).toBe('/t/{tenant}/shops');
    expect(hrefsOf((await get('/t/acme/tills/1')).json)).toEqual({ self: '/t/acme/tills/1', shop: '/t/acme/shops/3' });
  });

  it('gives each subclass of a generic controller its own resource and body', async () => {
    class Rename {
      @IsString() name!: string;
    }
    abstract class CrudController<Change> {
      @Get(':id') findOne() {
        return { id: 1, column: 2 };
      }
      @Get(':id/log') @Returns('raw') log() {}
      @Patch(':id') update(@Body() _body: Change) {}
    }
    @Hal(Shop)
    @Controller('shops')
    class ShopsController extends CrudController<Rename> {
      @Patch(':id') override update(@Body() _body: Rename) {}
    }
    @Hal(Item)
    @Controller('items')
    class ItemsController extends CrudController<object> {}
    @Controller('plain')
    class PlainController extends CrudController<object> {}

    const { get, call, logs } = await start(platform, {
      controllers: [ShopsController, ItemsController, PlainController],
    });
    expect(hrefsOf((await get('/items/1')).json)).toEqual({
      self: '/items/1',
      log: '/items/1/log',
      update: 'PATCH /items/1',
    });
    expect((await get('/shops/1')).json.$schema).toMatch(/shop\.json$/);
    expect((await get('/plain/1')).json).toEqual({ id: 1, column: 2 });
    expect((await call('PATCH', '/shops/1', {})).status).toBe(400);
    expect((await call('PATCH', '/items/1', {})).status).toBe(204);
    expect(logs.warn).toEqual([expect.stringMatching(/^ItemsController.update: its body has an open schema/)]);
  });
});

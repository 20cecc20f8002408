import { Body, Controller, Get, Post, UploadedFile, type Type } from '@nestjs/common';
import { Exclude, Type as Nested } from 'class-transformer';
import { IsInt, IsString, ValidateNested } from 'class-validator';
import { Action, Collection, Current, Embedded, Hal, Related, Returns, SchemaName, Self, Widget } from 'nestjs-halyard';
import { problemsOf, warningsOf } from '../support/findings.js';
import { start } from '../support/start.js';

type Handlers = Record<string, MethodDecorator[]>;
const wrong = (value: unknown): any => value;

/** A controller at /orders with a self, and these further handlers. */
function orders(hal: ClassDecorator | undefined, handlers: Handlers = {}, path = 'orders'): Type {
  class OrdersController {}
  for (const [name, decorators] of Object.entries({ ...handlers, findOne: handlers.findOne ?? [Get(':id')] })) {
    const descriptor = { value() {}, writable: true };
    Object.defineProperty(OrdersController.prototype, name, descriptor);
    for (const decorator of decorators) decorator(OrdersController.prototype, name, descriptor);
  }
  Controller(path)(OrdersController);
  hal?.(OrdersController);
  return OrdersController;
}

/** An Order whose `other` has these decorators. */
function orderWith(...decorators: PropertyDecorator[]): Type {
  class Order {
    @IsInt() id!: number;
    @IsInt() other!: number;
  }
  for (const decorator of decorators) decorator(Order.prototype, 'other');
  return Order;
}

const Order = orderWith();
class Customer {
  @IsInt() id!: number;
}

describe('start-up problems', () => {
  it('are reported all at once, each with where, what and the fix', async () => {
    const controller = orders(Hal(orderWith(Related('customer', () => Customer))), { ship: [Post(':orderNo/ship')] });
    expect(await problemsOf({ hal: { version: 'v1' }, controllers: [controller] })).toBe(
      [
        'Halyard found 3 problems:',
        "  HalModule: version is 'v1'.",
        "    It must be a semver version without build metadata, such as '1.2.0'.",
        '  Order.other: @Related points to Customer, which no controller serves.',
        "    Put @Hal(Customer) on a controller that has a GET ':id' route.",
        '  OrdersController.ship: the path /orders/:orderNo/ship needs :orderNo, but Order has no such property.',
        "    Add it, or map it: @Action({ params: { orderNo: 'id' } }).",
      ].join('\n'),
    );
  });

  it.each([
    [{ titel: 'Shop' }, /no option "titel"/],
    [{ rootPath: '/:tenant' }, /rootPath is '\/:tenant'/],
    [{ baseUrl: 'shop.example' }, /baseUrl is 'shop.example'/],
    [{ formats: ['siren'] }, /formats is/],
    [{ endpoints: { decorators: [true] } }, /HalModule endpoints: decorators is/],
    [{ linkGuards: [undefined] }, /linkGuards is/],
    [{ limits: { depth: 0 } }, /HalModule limits: depth is 0/],
    [{ limits: { objects: 0.5 } }, /HalModule limits: objects is 0.5/],
    [{ converters: { isSku: 5 } }, /converters is/],
    [{ frozenSchemas: 'no-such-folder' }, /HalModule frozenSchemas/],
  ])('name the wrong module option in %j', async (hal, message) => {
    expect(await problemsOf({ hal: wrong(hal), controllers: [orders(Hal(Order))] })).toMatch(message);
  });

  it.each<[string, Handlers, RegExp]>([
    [
      'a GET of unknown result',
      { a: [Get('stats')] },
      /\.a: .*cannot tell what GET \/orders\/stats returns.*\n.*@Returns/,
    ],
    [
      'two links with one rel',
      { a: [Post(':id/a')], b: [Post(':id/b'), Action({ rel: 'a' })] },
      /\.b: its rel "a" .* also that of OrdersController.a/,
    ],
    [
      'a rel named like a property',
      { other: [Post(':id/other')] },
      /\.other: its rel "other" is already a link or a property of Order/,
    ],
    ['a rel of paging', { all: [Get()], next: [Post('next')] }, /\.next: its rel "next" is already/],
    ['@Self on a write', { a: [Post(':id'), Self()] }, /\.a: @Self is on a POST route/],
    [
      'two collections',
      { a: [Get('a'), Collection()], b: [Get('b'), Collection()] },
      /\.b: OrdersController.a has @Collection too/,
    ],
    ['a self of another class', { findOne: [Get(':id'), Returns(Customer)] }, /\.findOne: it is self/],
    ['a self whose key is optional', { findOne: [Get('{:id}'), Self()] }, /\.findOne: .*optional/],
    ['params for no parameter', { a: [Post(':id/a'), Action({ params: { no: 'id' } })] }, /\.a: params maps "no"/],
    [
      'params from no property',
      { a: [Post(':id/:x'), Action({ params: { x: 'no' } })] },
      /\.a: Order declares no property "no"/,
    ],
    ['params with no item', { a: [Post('a/:x'), Action({ params: { x: 'id' } })] }, /\.a: .*params.*not .* item/],
    [
      'an unknown option',
      { a: [Post(), Action(wrong({ alow: () => true }))] },
      /\.a @Action: there is no option "alow"/,
    ],
    ['options that are none', { a: [Post(), Action(wrong(null))] }, /\.a @Action: its options are null/],
    ['a file without options', { a: [Post(), Action({ files: wrong({ scan: null }) })] }, /\.a @Action files.scan/],
    ['a lost policy', { a: [Post(), Action({ policy: undefined })] }, /\.a: policy is undefined.*\n.*import cycle/],
    ['a lost result', { a: [Post(), Returns(wrong(undefined))] }, /\.a: @Returns takes/],
    [
      'half a deprecation',
      { a: [Post(), Action({ deprecated: wrong({ since: '2030-01-01' }) })] },
      /\.a: deprecated needs since and href/,
    ],
  ])('name the handler with %s', async (_name, handlers, message) => {
    expect(await problemsOf({ controllers: [orders(Hal(Order), handlers)] })).toMatch(message);
  });

  it.each<[object, string]>([
    [{ type: 'text' }, '#/type must be equal to one of the allowed values'],
    [{ required: 'name' }, '#/required must be array'],
    [{ properties: { size: { maximum: '5' } } }, '#/properties/size/maximum must be number'],
    [{ properties: { size: null } }, '#/properties/size must be object,boolean'],
    [{ properties: { name: { pattern: '(' } } }, 'Invalid regular expression'],
    [{ properties: { line: { $ref: '#/$defs/line' } } }, "can't resolve reference #/$defs/line."],
    [{ $ref: 'order.json' }, "can't resolve reference order.json."],
  ])('name the malformed body schema %j', async (body, cause) => {
    const controller = orders(Hal(Order), { a: [Post(), Action({ body: wrong(body) })] });
    expect(await problemsOf({ controllers: [controller] })).toContain(
      `OrdersController.a: the schema in @Action({ body }) is malformed: ${cause}`,
    );
  });

  it('find nothing in a sound body schema, and warn of a keyword that would check nothing', async () => {
    const warningsFor = (body: object) =>
      warningsOf({ controllers: [orders(Hal(Order), { a: [Post(), Action({ body: wrong(body) })] })] });
    const properties = { mail: { format: 'email' }, parent: { $ref: '#' }, size: { $ref: '#/$defs/size' } };

    expect(await warningsFor({ $id: 'tree', properties, required: ['id'], $defs: { size: { maximum: 5 } } })).toEqual(
      [],
    );
    expect(await warningsFor({ properties: { name: { type: 'string', maxLenght: 5 } } })).toEqual([
      expect.stringMatching(/^OrdersController.a: .*unknown keyword: "maxLenght"/),
    ]);
  });

  class Bare {
    id!: number;
  }
  class Page {
    @IsInt() id!: number;
    slug!: string;
  }
  class Gift {
    @IsInt() id!: number;
    @Embedded(wrong(Customer)) giver!: Customer;
  }
  class Secret {
    @Exclude() id!: number;
    @IsString() name!: string;
  }

  it.each<[string, Type, RegExp]>([
    ['a lost class', orders(Hal(undefined)), /OrdersController: @Hal was not given a class.*\n.*import cycle/],
    [
      'a lost class and a key',
      orders(Hal(undefined, wrong({ key: 'id' }))),
      /OrdersController: @Hal was not given a class/,
    ],
    ['no declared property', orders(Hal(Bare)), /Bare: it declares no property/],
    ['a key that it lacks', orders(Hal(Order, { key: 'no' })), /Order declares no property "no"/],
    ['a hidden key', orders(Hal(Secret)), /Secret.id is hidden.*\n.*key: 'id'/],
    ['an undeclared key', orders(Hal(Page), { findOne: [Get(':slug')] }), /Page.slug has no decorator.*\n.*@Expose/],
    [
      'a class in place of a function',
      orders(Hal(orderWith(Related('c', wrong(Customer))))),
      /Order.other: @Related was not given a function/,
    ],
    ['an embedded class in place of a function', orders(Hal(Gift)), /Gift.giver: @Embedded was not given a function/],
    [
      'no rel',
      orders(
        Hal(
          orderWith(
            Related(
              wrong(() => Customer),
              wrong(undefined),
            ),
          ),
        ),
      ),
      /Order.other.*rel/,
    ],
    [
      'a wrong @Related option',
      orders(Hal(orderWith(Related('c', () => Order, wrong({ param: {} }))))),
      /Order.other @Related: there is no option "param"/,
    ],
    [
      'a wrong @Embedded option',
      orders(Hal(orderWith(Embedded(() => Order, { rel: 'a b' })))),
      /Order.other @Embedded: rel is 'a b'/,
    ],
    ['a nameless widget', orders(Hal(orderWith(Widget(wrong({ rows: 2 }))))), /Order.other @Widget: widget is/],
    [
      'a policy and no @Hal',
      orders(undefined, { a: [Post(), Action({ allow: () => false })] }),
      /OrdersController.a: .*has no @Hal/,
    ],
  ])('name the class with %s', async (_name, controller, message) => {
    expect(await problemsOf({ controllers: [controller] })).toMatch(message);
  });

  it('name parameters that cannot work', async () => {
    @Hal(Order)
    @Controller('orders')
    class OrdersController {
      @Post('a') a(@Current() _order: object) {}
      @Post('b') b(@UploadedFile() _file: object) {}
      @Post('c') @Action({ body: Order }) c(@Body() _body: Customer) {}
    }
    @Controller('plain')
    class PlainController {
      @Post(':id') d(@Current() _order: object) {}
    }
    const message = await problemsOf({ controllers: [OrdersController, PlainController] });
    expect(message).toMatch(/\.a: @Current\(\) is on a route that does not act on an item/);
    expect(message).toMatch(/\.b: it takes files/);
    expect(message).toMatch(/\.c: its body is a Customer/);
    expect(message).toMatch(/\.d: .*has no @Hal/);
  });

  it('name an embed that could not be guarded or located', async () => {
    class Address {
      @Embedded(() => Customer) resident!: Customer;
    }
    const guarded = orders(Hal(Customer), { findOne: [Get(':id'), Self({ allow: () => false })] }, 'customers');
    class Parcel {
      @IsInt() id!: number;
      @Nested(() => Address) address!: Address;
    }
    const parcels = orders(Hal(Parcel));
    expect(await problemsOf({ controllers: [parcels, guarded] })).toMatch(/Address.resident: .* refuses/);

    class Summary {
      @Nested(() => Address) busiest!: Address;
    }
    const summarised = orders(Hal(Order), { all: [Get(), Collection({ meta: Summary })] });
    expect(await problemsOf({ controllers: [summarised, guarded] })).toMatch(/Address.resident: .* refuses/);

    const me = orders(Hal(Customer), { findOne: [Get(), Self()] }, 'me');
    class Basket {
      @IsInt() id!: number;
      @Embedded(() => Customer) owners!: Customer[];
    }
    const shared = orders(Hal(Basket));
    expect(await problemsOf({ controllers: [shared, me] })).toMatch(/Basket.owners: .* the one URL \/me/);
  });

  describe("under self's allow", () => {
    const findOne = [Get(':id'), Self({ allow: () => false })];

    it.each<[string | string[], RegExp]>([
      [['ship/:id', ':id/ship'], /\.a: it answers at \/orders\/:id\/ship without asking .*\.findOne/],
      ['{:id}', /\.a: it answers at \/orders\/:id without asking/],
      [[':id/ship', 'by-number/:number/ship'], /\.a: its path \/orders\/by-number\/:number\/ship has no :id/],
    ])('name an action at %j, which would pass it by', async (path, message) => {
      expect(await problemsOf({ controllers: [orders(Hal(Order), { findOne, a: [Post(path)] })] })).toMatch(message);
    });

    it('let an action have further paths with the same key, and guard those too', async () => {
      @Hal(Order)
      @Controller('orders')
      class OrdersController {
        @Get(':id') @Self({ allow: () => false }) findOne() {
          return { id: 1, other: 1 };
        }
        @Post([':id/ship', 'ship/:id']) ship() {}
      }
      const api = await start('express', { controllers: [OrdersController] });
      expect([(await api.call('POST', '/orders/ship/1')).status, api.logs.warn]).toEqual([403, []]);
    });

    it("warn of another controller's action on the same item", async () => {
      @Hal(Order)
      @Controller('orders')
      class ShippingController {
        @Post(':id/ship') ship() {}
      }
      expect(await warningsOf({ controllers: [orders(Hal(Order), { findOne }), ShippingController] })).toContainEqual(
        expect.stringMatching(/^ShippingController.ship: .* without asking the allow of OrdersController.findOne/),
      );
    });
  });

  it('ask which of several controllers is canonical', async () => {
    const holder = orders(Hal(orderWith(Related('customer', () => Customer))));
    const controllers = [holder, orders(Hal(Customer), {}, 'customers'), orders(Hal(Customer), {}, 'clients')];
    expect(await problemsOf({ controllers })).toMatch(/Order.other: Customer is served by .*\n.*canonical: true/);
  });

  it("refuse to take another resource's parent from the request", async () => {
    const customers = orders(Hal(Customer), {}, 'shops/:shopId/customers');
    const related = orders(Hal(orderWith(Related('customer', () => Customer))), {}, 'shops/:shopId/orders');
    expect(await problemsOf({ controllers: [customers, related] })).toMatch(
      /Order.other: .*needs :shopId.*\n.*sameParent/,
    );

    const returning = orders(Hal(Order), { a: [Get(':id/buyer'), Returns(Customer)] }, 'shops/:shopId/orders');
    expect(await problemsOf({ controllers: [customers, returning] })).toMatch(
      /\.a: its result holds a Customer, whose links need :shopId/,
    );
  });

  it('name two collections with one rel on the root', async () => {
    const controllers = ['orders', 'admin/orders'].map((path) => orders(Hal(Order), { all: [Get()] }, path));
    expect(await problemsOf({ controllers })).toMatch(/its rel "orders" on the root .*\n.*@Collection\(\{ rel \}\)/);
  });

  it('name two schemas with one name, and a name that no file can have', async () => {
    @SchemaName('order')
    class Purchase {
      @IsString() id!: string;
    }
    @SchemaName('a/b')
    class Odd extends Purchase {}
    const controllers = [orders(Hal(Order)), orders(Hal(Purchase), {}, 'purchases'), orders(Hal(Odd), {}, 'odd')];
    const message = await problemsOf({ controllers });
    expect(message).toMatch(/Purchase: its schema differs from that of Order.*order.json.*\n.*@SchemaName/);
    expect(message).toMatch(/Odd: "a\/b" cannot be/);
  });

  it('name a route that takes the root, unless it is for another host', async () => {
    const home = (host?: string) => {
      @Controller({ host })
      class AppController {
        @Get() hello() {}
      }
      return AppController;
    };
    expect(await problemsOf({ controllers: [home()] })).toMatch(/AppController.hello takes GET \/.*\n.*rootPath/);
    expect(await warningsOf({ controllers: [home('www.example.com')] })).toEqual([
      expect.stringContaining('no controller has @Hal'),
    ]);
  });

  describe('that only warn', () => {
    class Address {
      @Embedded(() => Customer) resident!: Customer;
    }
    class Parcel {
      @IsInt() id!: number;
      @IsString() @Exclude() @Related('customer', () => Customer) customerId!: string;
      @Widget('address') address!: Address;
    }

    class Line {
      @IsInt() @Related('seller', () => Customer) sellerId!: number;
    }
    class Basket {
      @IsInt() id!: number;
      @ValidateNested() @Nested(() => Line) lines!: Line[];
    }

    const customers = orders(Hal(Customer), {}, 'customers');
    const parcels = [orders(Hal(Parcel)), customers];
    const pagesWith = (meta: Type) => [orders(Hal(Order), { all: [Get(), Collection({ meta })] }), customers];

    it('pass over a relation inside a value that gives a form its choices', async () => {
      const baskets = orders(Hal(Basket), { create: [Post(), Action({ body: Basket })] });
      expect(await warningsOf({ controllers: [baskets, customers] })).toEqual([]);
    });

    it.each<[string, Type[], RegExp]>([
      ['an undecorated field', [orders(Hal(Page))], /^Page.slug: it has no decorator/],
      ['a hidden relation', parcels, /^Parcel.customerId: .* no "customer" link/],
      [
        'a relation inside a value',
        [orders(Hal(Basket)), customers],
        /^Line.sellerId: inside Basket.* no "seller" link/,
      ],
      ["a relation in a page's meta", pagesWith(Line), /^Line.sellerId: inside a page.* no "seller" link/],
      ["an embed in a page's meta", pagesWith(Address), /^Address.resident: .* left out/],
      ['an embed inside a value', parcels, /^Address.resident: .*@Embedded/],
      [
        'an id for a parameter that sounds like none',
        [orders(Hal(Order), { findOne: [Get(':email')] })],
        /:email .* Order.id/,
      ],
      [
        "an id for the parent's key",
        [
          orders(Hal(Customer), {}, 'customers'),
          orders(Hal(Order), { findOne: [Get(), Self()] }, 'customers/:customerId/basket'),
        ],
        /:customerId .* Order.id/,
      ],
      [
        'a shadowed route',
        [orders(Hal(Order), { findOne: [Get(':id')], a: [Get('stats'), Returns('raw')] })],
        /\.a: OrdersController.findOne takes GET \/orders\/stats first/,
      ],
      ['a declaration on no route', [orders(Hal(Order), { a: [Returns('raw')] })], /\.a: .*is no route/],
      [
        'an action that no document shows',
        [orders(Hal(Order), { all: [Get(), Returns('raw')], a: [Post()] })],
        /\.a: no document links to it/,
      ],
    ])('name %s', async (_name, controllers, message) => {
      expect(await warningsOf({ controllers })).toContainEqual(expect.stringMatching(message));
    });
  });
});

import { Body, Controller, Delete, Get, Inject, Injectable, Param, Post, Scope, UseGuards } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { IsInt, IsString, Min } from 'class-validator';
import { Action, Current, Hal, Returns, Self, Unlinked, type Policy, type Situation } from 'nestjs-halyard';
import { as, refusal, SignedIn } from '../support/callers.js';
import { accepts, relsOf } from '../support/schemas.js';
import { surroundings, start, type Api } from '../support/start.js';

class Order {
  @IsInt() id!: number;
  @IsString() owner!: string;
  @IsString() status!: string;
  @IsInt() refundable!: number;
}

class Refund {
  @IsInt() @Min(1) amount!: number;
}

const ORDERS: Order[] = [
  { id: 1, owner: 'ann', status: 'paid', refundable: 50 },
  { id: 2, owner: 'bob', status: 'placed', refundable: 0 },
];

const inline = {
  allow: ({ user }) => user.role === 'staff',
  when: ({ resource }) => resource.status === 'paid',
  narrow: ({ resource }) => ({ properties: { amount: { maximum: resource.refundable } } }),
  payload: ({ resource }) => ({ amount: resource.refundable }),
} satisfies Policy<Order>;

@Injectable()
class Ledger {
  refundable = async (order: Order) => order.refundable;
}

@Injectable()
class RefundPolicy implements Policy<Order> {
  constructor(private readonly ledger: Ledger) {}
  allow = async (situation: Situation) => inline.allow(situation);
  when = async (situation: Situation) => inline.when(situation);

  async narrow({ resource }: Situation<Order>) {
    return { properties: { amount: { maximum: await this.ledger.refundable(resource) } } };
  }

  async payload({ resource }: Situation<Order>) {
    return { amount: await this.ledger.refundable(resource) };
  }
}

@Injectable({ scope: Scope.REQUEST })
class PerRequestPolicy extends RefundPolicy {
  constructor(
    ledger: Ledger,
    @Inject(REQUEST) private readonly request: any,
  ) {
    super(ledger);
  }
  override allow = async () => this.request.user.role === 'staff';
}

const POLICIES = {
  'inline functions': inline,
  'an injectable class': { policy: RefundPolicy },
  'a request-scoped class': { policy: PerRequestPolicy },
};

describe.each(surroundings)('policies on %s', (platform) => {
  describe.each(Object.entries(POLICIES))('as %s', (_, policy) => {
    @Hal(Order)
    @UseGuards(SignedIn)
    @Controller('orders')
    class Orders {
      @Get() list() {
        return ORDERS;
      }
      @Get(':id') one(@Param('id') id: string) {
        return ORDERS[+id - 1];
      }
      @Post(':id/refund') @Action(policy) refund(@Current() order: Order, @Body() { amount }: Refund) {
        return { ...order, refundable: order.refundable - amount };
      }
    }

    let api: Api;
    beforeAll(async () => void (api = await start(platform, { controllers: [Orders], providers: [Ledger] })));

    it.each([
      ['sam', 1, 200],
      ['sam', 2, 409],
      ['ann', 1, 403],
      ['ann', 2, 403],
    ])('offers %s the refund of order %d exactly when it would be taken', async (user, id, status) => {
      const offers = [
        (await api.get(`/orders/${id}`, as(user))).json._links.refund,
        (await api.get('/orders', as(user))).json._embedded.item[id - 1]._links.refund,
        (await api.call('OPTIONS', `/orders/${id}/refund`, undefined, as(user))).json.post,
      ];

      expect(offers.map(Boolean)).toEqual(offers.map(() => status === 200));
      expect((await api.call('POST', `/orders/${id}/refund`, { amount: 1 }, as(user))).status).toBe(status);
    });

    it('publishes the rule that it enforces, and renews it after the write', async () => {
      const { href, body, payload } = (await api.get('/orders/1', as('sam'))).json._links.refund;

      expect([accepts(body, payload), accepts(body, { amount: 51 })]).toEqual([true, false]);
      expect(refusal(await api.call('POST', href, { amount: 51 }, as('sam')))).toBe('400 #/amount');
      const { json } = await api.call('POST', href, { amount: 20 }, as('sam'));
      expect(json._links.refund).toMatchObject({
        payload: { amount: 30 },
        body: { properties: { amount: { maximum: 30 } } },
      });
    });
  });

  describe("self's allow", () => {
    @Hal(Order)
    @UseGuards(SignedIn)
    @Controller('orders')
    class Orders {
      @Get() list() {
        return ORDERS;
      }
      @Post() @Action({ allow: ({ user, resource }) => resource === undefined && user.name === 'ann' }) create() {
        return ORDERS[0];
      }
      @Get(':id') @Self<Order>({ allow: ({ user, resource }) => resource.owner === user.name }) one(
        @Param('id') id: string,
      ) {
        return ORDERS[+id - 1];
      }
      @Get(':id/invoice') @Returns('raw') invoice() {
        return 'invoice';
      }
      @Delete(':id') remove() {}
      @Post(':id/nudge') @Action({ allow: () => 'yes' as any }) nudge() {}
      @Post(':id/purge') @Unlinked() @Action({ when: ({ params }) => params.id === '2' }) purge() {}
    }

    let api: Api;
    beforeAll(async () => void (api = await start(platform, { controllers: [Orders] })));

    it.each(['GET /orders/1', 'HEAD /orders/1', 'OPTIONS /orders/1', 'DELETE /orders/1', 'GET /orders/1/invoice'])(
      'guards %s',
      async (line) => {
        const [method, url] = line.split(' ');
        expect((await api.call(method, url, undefined, as('bob'))).status).toBe(403);
        expect((await api.call(method, url, undefined, as('ann'))).status).toBeLessThan(300);
      },
    );

    it('filters no collection, but offers nothing on what the caller may not have', async () => {
      const { json } = await api.get('/orders', as('ann'));
      expect(json._embedded.item.map(relsOf)).toEqual([['invoice', 'remove', 'self'], ['self']]);
    });

    it('decides an action on the collection without a resource', async () => {
      expect(relsOf((await api.get('/orders', as('ann'))).json)).toContain('create');
      expect(relsOf((await api.get('/orders', as('bob'))).json)).not.toContain('create');
      expect((await api.call('POST', '/orders', undefined, as('bob'))).status).toBe(403);
    });

    it('takes only true for yes, and holds on an unlinked route', async () => {
      expect((await api.call('POST', '/orders/1/nudge', undefined, as('ann'))).status).toBe(403);
      expect((await api.call('POST', '/orders/1/purge', undefined, as('ann'))).status).toBe(409);
      expect((await api.call('POST', '/orders/2/purge', undefined, as('bob'))).status).toBe(204);
    });
  });

  function startWith(policy: Policy<Order>, count: number, concurrency?: number) {
    const done: number[] = [];
    @Hal(Order)
    @Controller('orders')
    class Orders {
      @Get() list() {
        return Array.from({ length: count }, (_, id) => ({ ...ORDERS[0], id }));
      }
      @Get(':id') one() {
        return ORDERS[0];
      }
      @Post(':id/ship') @Action(policy) ship() {
        done.push(1);
      }
    }
    const hal = concurrency ? { limits: { concurrency } } : {};
    return start(platform, { controllers: [Orders], hal }).then((api) => ({ ...api, done }));
  }

  it('fails the request when a policy throws, and tells only the log why', async () => {
    const api = await startWith({ allow: () => Promise.reject(new Error('ledger is down')) }, 3);

    for (const answer of [await api.get('/orders'), await api.call('POST', '/orders/1/ship')]) {
      expect(answer.json).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
    }
    expect(api.done).toEqual([]);
    expect(api.logs.error).toContain('ledger is down');
  });

  it('asks about the items of a page concurrently, within the bound, and keeps their order', async () => {
    let [waiting, most] = [0, 0];
    async function allow({ resource }: Situation<Order>) {
      most = Math.max(most, ++waiting);
      await new Promise((resolve) => setTimeout(resolve, resource.id % 3));
      waiting--;
      return resource.id % 2 === 0;
    }
    const { json } = await (await startWith({ allow }, 40, 5)).get('/orders');

    expect(most).toBe(5);
    json._embedded.item.forEach((item: any, id: number) =>
      expect([item.id, !item._links.ship]).toEqual([id, id % 2 === 1]),
    );
  });
});

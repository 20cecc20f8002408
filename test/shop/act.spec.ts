import { checkApi } from 'nestjs-halyard/testing';
import { describeShop } from '../support/shop-setups.js';

const ACTIONS = {
  customer: [
    'PATCH /customers/:id',
    'PATCH /orders/:id',
    'POST /orders',
    'POST /orders/:id/cancel',
    'POST /orders/:id/pay',
  ],
  staff: [
    'DELETE /products/:id/image',
    'PATCH /customers/:id',
    'PATCH /orders/:id',
    'PATCH /products/:id',
    'POST /customers',
    'POST /customers/:id/token',
    'POST /orders/:id/cancel',
    'POST /orders/:id/refund',
    'POST /orders/:id/ship',
    'POST /products',
    'PUT /products/:id/image',
    'PUT /products/:id/price',
  ],
};

describeShop('taking the actions that the shop offers', (open) => {
  it.each(['customer', 'staff'] as const)('succeeds with every one, as %s', async (role) => {
    const shop = await open();
    const { findings, unchecked, taken } = await checkApi(shop.app, { headers: shop[role], act: true });

    expect(findings).toEqual([]);
    expect(unchecked.filter(({ message }) => message.startsWith('The action "'))).toEqual([]);
    const routes = taken.map(({ method, url }) => `${method} ${new URL(url).pathname.replace(/\d+/g, ':id')}`);
    expect([...new Set(routes)].sort()).toEqual(ACTIONS[role]);
    expect(shop.logs.error).toEqual([]);
  });
});

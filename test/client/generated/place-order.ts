import createClient from 'openapi-fetch';
import type { paths } from './shop.js';

const [baseUrl, token] = process.argv.slice(2);
const shop = createClient<paths>({ baseUrl, headers: { authorization: `Bearer ${token}` } });

const products = await shop.GET('/products', { params: { query: { category: 'tea', size: 1 } } });
if (!products.data || !('_embedded' in products.data)) throw new Error('No products');
const [product] = products.data._embedded.item;

const placed = await shop.POST('/orders', {
  body: { address: '1 Quay Street', lines: [{ productId: product.id, quantity: 2 }] },
});
if (!placed.data || !('_links' in placed.data)) throw new Error(JSON.stringify(placed.error));
const total: number = placed.data.totalCents;
console.log(
  JSON.stringify({
    status: placed.data.status,
    items: total / product.priceCents,
    pay: placed.data._links.pay?.method,
  }),
);

export function mistakes(): void {
  // @ts-expect-error An order needs its lines.
  void shop.POST('/orders', { body: { address: '1 Quay Street' } });
  // @ts-expect-error There is no such category.
  void shop.GET('/products', { params: { query: { category: 'cake' } } });
}

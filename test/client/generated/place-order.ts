import createClient from 'openapi-fetch';
import type { paths } from './shop.js';

const [baseUrl, staffToken] = process.argv.slice(2);
const signIn = (token: string) => createClient<paths>({ baseUrl, headers: { authorization: `Bearer ${token}` } });

const anonymous = await createClient<paths>({ baseUrl }).GET('/orders');

const issued = await signIn(staffToken).POST('/customers/{id}/token', { params: { path: { id: 1 } } });
if (!issued.data || !('token' in issued.data)) throw new Error(JSON.stringify(issued.error));
const shop = signIn(issued.data.token);

const products = await shop.GET('/products', { params: { query: { category: 'tea', size: 1 } } });
if (!products.data || !('_embedded' in products.data)) throw new Error('No products');
const [product] = products.data._embedded.item;

const empty = await shop.POST('/orders', { body: { address: '1 Quay Street', lines: [] } });
const refused: (string | undefined)[] | undefined = empty.error?.errors?.map(({ pointer }) => pointer);

const placed = await shop.POST('/orders', {
  params: { header: { 'Idempotency-Key': 'first-order' } },
  body: { address: '1 Quay Street', lines: [{ productId: product.id, quantity: 2 }] },
});
if (!placed.data || !('_links' in placed.data)) throw new Error(JSON.stringify(placed.error));
const total: number = placed.data.totalCents;

const paid = await shop.POST('/orders/{id}/pay', {
  params: { path: { id: placed.data.id }, header: { 'If-Match': placed.response.headers.get('etag') ?? '' } },
});
if (!paid.data || !('_links' in paid.data)) throw new Error(JSON.stringify(paid.error));

console.log(
  JSON.stringify({
    anonymous: anonymous.error?.status,
    refused,
    status: placed.data.status,
    items: total / product.priceCents,
    pay: placed.data._links.pay?.method,
    paid: paid.data.status,
  }),
);

export function mistakes(): void {
  // @ts-expect-error An order needs its lines.
  void shop.POST('/orders', { body: { address: '1 Quay Street' } });
  // @ts-expect-error There is no such category.
  void shop.GET('/products', { params: { query: { category: 'cake' } } });
  // @ts-expect-error An order's id is a number.
  void shop.GET('/orders/{id}', { params: { path: { id: 'seven' } } });
}

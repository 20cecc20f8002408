// Compiles only while each of these is inferred exactly.
import { createClient, type Client, type Resource } from 'nestjs-halyard/client';
import type * as shop from './api.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void };

const client = createClient<shop.Api>('/');
const root = await client.root();
const orders = await (await (await root.follow('orders')).follow('search', { sort: 'totalCents' })).follow('next');
typeOf(orders.data.sumCents).is<number | undefined>(true);

for await (const order of orders.items({ embed: ['products'] })) {
  typeOf(order).is<shop.OrderResource>(true);
  typeOf(order.data).is<shop.Order>(true);
  typeOf(order.data.note).is<string | null | undefined>(true);
  typeOf(order.embedded('customer')).is<shop.CustomerResource[]>(true);
  typeOf(await order.submit('pay')).is<shop.OrderResource | undefined>(true);
  typeOf(await order.submit(order.link('refund'), { amountCents: 1 })).is<shop.OrderResource | undefined>(true);
  typeOf((await (await order.follow('customer')).submit('issue_token'))?.data.token).is<string | undefined>(true);
  typeOf(client.from(order.toJSON())).is<shop.OrderResource>(true);

  const product = await order.follow(order.links('products')[0]);
  typeOf(product).is<shop.ProductResource>(true);
  await product.submit('upload_image', { image: new File([], 'kettle.png') });
  await product.submit('upload_image', new FormData());
  await product.submit('update');

  // What is typed passes for what is not, which also reaches a rel that the types do not know.
  const plain: Resource = order;
  await plain.follow('tracking');
  const withData: Resource<shop.Order> = order;
  await order.follow(withData.link('tracking'), { any: 'variable' });
}

typeOf(await client.get<shop.OrderResource>('/orders/1')).is<shop.OrderResource>(true);
typeOf(await client.get<shop.Order>('/orders/1')).is<Resource<shop.Order>>(true);
typeOf(await client.get('/orders/1')).is<Resource>(true);
export const plainResources: Resource<unknown>[] = [root, orders];
export const plainClient: Client = client;

// Without Api, any rel and any body go.
const untyped = createClient('/');
typeOf(untyped).is<ReturnType<typeof createClient>>(true);
typeOf<Omit<typeof untyped, 'from'>>(untyped).is<Pick<Client, keyof Client>>(true);
const counted = await (await untyped.root()).follow<{ total: number }>('anything');
typeOf(await counted.submit('whatever', { at: 'all' })).is<Resource<{ total: number }> | undefined>(true);
typeOf(untyped.from(counted.toJSON())).is<Resource<{ total: number }>>(true);
typeOf(untyped.from(JSON.parse('{}'))).is<Resource>(true);
export const widened: Resource<unknown> = counted;
export const load = <T>(url: string): Promise<Resource<T>> => untyped.get<T>(url);

// A stand-in that was written for the released client has no `from`.
export const standIn = ({ url, root, get, schema, send, read }: Client): Client => ({
  url,
  root,
  get,
  schema,
  send,
  read,
});

// #region typed
import { createClient, type Resource } from 'nestjs-halyard/client';
import type { Api, OrderResource } from './api.js';

export async function refundAll(url: string, token: string): Promise<void> {
  const client = createClient<Api>(url, { headers: { authorization: `Bearer ${token}` } });
  const root = await client.root();
  const orders = await root.follow('orders', { status: 'paid' }, { embed: ['products'] });

  for await (const order of orders.items()) {
    console.log(order.embedded('products').map((product) => product.data.name));
    if (order.can('refund')) await order.submit('refund', { amountCents: order.data.refundableCents });
  }
}
// #endregion

// #region plain
export function trackingUrlOf(order: OrderResource): string | undefined {
  const plain: Resource = order;
  return plain.can('tracking') ? plain.href('tracking') : undefined;
}
// #endregion

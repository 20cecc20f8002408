import { createClient } from 'nestjs-halyard/client';
import type { Api } from './api.js';

export async function placePayAndRefund(url: string, tokens: { customer: string; staff: string }) {
  const clientFor = (token: string) => createClient<Api>(url, { headers: { authorization: `Bearer ${token}` } });

  const root = await clientFor(tokens.customer).root();
  const [tea] = (await root.follow('products', { category: 'tea' })).embedded('item');

  const orders = await root.follow('orders');
  const placed = await orders.submit('create', { address: '1 Quay Street', lines: [{ productId: tea.data.id }] });
  const paid = await placed?.submit('pay');

  const office = await clientFor(tokens.staff).root();
  for await (const order of (await office.follow('orders', { status: 'paid' }, { embed: ['products'] })).items()) {
    if (order.data.id !== paid?.data.id || !order.can('refund')) continue;
    const refunded = await order.submit('refund', { amountCents: order.data.refundableCents });
    return {
      statuses: [placed?.data.status, paid.data.status, refunded?.data.status],
      isTea: order.embedded('products')[0].data.name === tea.data.name,
      whyNot: refunded?.whyNot('refund'),
    };
  }
}

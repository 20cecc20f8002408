import type { EntityManager } from 'typeorm';
import { Token } from '../auth/token.entity.js';
import { DEMO_TOKENS, hashOf } from '../auth/tokens.service.js';
import { Customer } from '../customers/customer.entity.js';
import { lineOf, totalOf } from '../orders/line.js';
import { Order, type Status } from '../orders/order.entity.js';
import { DAY } from '../orders/refund.policy.js';
import { CATEGORIES, Product } from '../products/product.entity.js';
import { insert } from './revised.js';
import { CUSTOMERS, PRODUCTS } from './seed-data.js';

/** Each customer has an order in each state, the oldest first. */
const HISTORY: Status[] = ['refunded', 'shipped', 'cancelled', 'paid', 'placed'];

export async function seed(manager: EntityManager): Promise<void> {
  const products: Product[] = [];
  for (const category of CATEGORIES) {
    for (const [name, priceCents, description] of PRODUCTS[category]) {
      const values = { name, description, category, priceCents, onSale: true };
      products.push(await insert(manager.getRepository(Product), values));
    }
  }

  const customers: Customer[] = [];
  for (const values of CUSTOMERS) customers.push(await insert(manager.getRepository(Customer), values));

  const orders = HISTORY.flatMap((status) => customers.map((customer) => ({ status, customer })));
  for (const [index, { status, customer }] of orders.entries()) {
    const lines = [lineOf(products[index % 18], 2), lineOf(products[18 + ((index * 7) % 18)], 1)];
    const totalCents = totalOf(lines);
    await insert(manager.getRepository(Order), {
      status,
      placedAt: new Date(Date.now() - (orders.length - index) * DAY),
      totalCents,
      lines,
      address: customer.address,
      trackingNumber: status === 'shipped' ? `RR${482_910_370 + index}GB` : null,
      refunds: status === 'refunded' ? [{ amountCents: totalCents, reason: 'Lost on its way.' }] : [],
      customerId: customer.id,
    });
  }

  const [customer] = customers;
  await manager.insert(Token, [
    { holder: 'staff:demo', role: 'staff', hash: hashOf(DEMO_TOKENS.staff), customer: null },
    // Not under the customer's own name, so that issuing them a token does not revoke this one.
    { holder: 'demo', role: 'customer', hash: hashOf(DEMO_TOKENS.customer), customer },
  ]);
}

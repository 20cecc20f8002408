import { Injectable, UnprocessableEntityException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Page } from 'nestjs-halyard';
import { And, Equal, type FindOptionsWhere, type Repository } from 'typeorm';
import type { User } from '../auth/user.js';
import { refusal } from '../common/refusal.js';
import type { Customer } from '../customers/customer.entity.js';
import { findPage } from '../database/find-page.js';
import { insert, revise } from '../database/revised.js';
import { ProductsService } from '../products/products.service.js';
import { bodyHashOf } from './body-hash.js';
import { lineOf, totalOf, type Line, type NewLine } from './line.js';
import type { NewOrder, OrderQuery, OrderTotals } from './order.dto.js';
import { Order } from './order.entity.js';
import type { Refund } from './refund.js';

@Injectable()
export class OrdersService {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly products: ProductsService,
  ) {}

  async findAll(query: OrderQuery, user: User): Promise<Page<Order>> {
    const where: FindOptionsWhere<Order> = {};
    // Self's `allow` guards one order. Keeping other people's out of a list is the query's job.
    const ownId = user.role === 'customer' ? user.customer.id : undefined;
    const ids = [ownId, query.customerId].filter((id) => id !== undefined);
    if (ids.length > 0) where.customerId = And(...ids.map((id) => Equal(id)));
    if (query.status) where.status = query.status;

    const totals: OrderTotals = { sumCents: (await this.orders.sum('totalCents', where)) ?? 0 };
    return findPage(this.orders, query, { where, relations: { customer: true } }, totals);
  }

  findOne(id: number): Promise<Order | null> {
    return this.orders.findOne({ where: { id }, relations: { customer: true } });
  }

  /** With a key, a repeated request gives the order that the first one placed. */
  async place(customer: Customer, body: NewOrder, key: string | undefined): Promise<Order> {
    if (key === undefined) return this.add(customer, body, null);
    try {
      return await this.add(customer, body, key);
    } catch (error) {
      // The unique index refuses a repeat, from any process. A product withdrawn since may have refused it sooner.
      const where = { customerId: customer.id, idempotencyKey: key };
      const earlier = await this.orders.findOne({ where, relations: { customer: true } });
      if (!earlier) throw error;
      if (earlier.bodyHash === bodyHashOf(body)) return earlier;
      throw new UnprocessableEntityException(
        `This Idempotency-Key placed order ${earlier.id}, with another body. Send a new key for a new order.`,
      );
    }
  }

  change(order: Order, changes: Partial<Order>): Promise<Order> {
    return revise(this.orders, order, changes);
  }

  refund(order: Order, refund: Refund): Promise<Order> {
    const status = refund.amountCents === order.refundableCents ? 'refunded' : order.status;
    return this.change(order, { status, refunds: [...order.refunds, refund] });
  }

  private async add(customer: Customer, body: NewOrder, idempotencyKey: string | null): Promise<Order> {
    const lines = await this.priced(body.lines);
    return insert(this.orders, {
      status: 'placed',
      placedAt: new Date(),
      totalCents: totalOf(lines),
      lines,
      address: body.address,
      note: body.note ?? null,
      trackingNumber: null,
      refunds: [],
      customerId: customer.id,
      customer,
      idempotencyKey,
      bodyHash: idempotencyKey && bodyHashOf(body),
    });
  }

  private async priced(wanted: NewLine[]): Promise<Line[]> {
    const products = await this.products.findOnSale(wanted.map((line) => line.productId));
    const errors = wanted.flatMap(({ productId }, index) =>
      products.has(productId)
        ? []
        : { pointer: `#/lines/${index}/productId`, rule: 'onSale', detail: `product ${productId} is not on sale` },
    );
    if (errors.length > 0) throw refusal(errors);
    return wanted.map(({ productId, quantity }) => lineOf(products.get(productId)!, quantity));
  }
}

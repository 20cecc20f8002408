import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Page } from 'nestjs-halyard';
import { And, Equal, type FindOptionsWhere, type Repository } from 'typeorm';
import type { User } from '../auth/user.js';
import { refusal } from '../common/refusal.js';
import type { Customer } from '../customers/customer.entity.js';
import { findPage } from '../database/find-page.js';
import { insert, revise } from '../database/revised.js';
import { ProductsService } from '../products/products.service.js';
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

  async place(customer: Customer, body: NewOrder): Promise<Order> {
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
    });
  }

  change(order: Order, changes: Partial<Order>): Promise<Order> {
    return revise(this.orders, order, changes);
  }

  refund(order: Order, refund: Refund): Promise<Order> {
    const status = refund.amountCents === order.refundableCents ? 'refunded' : order.status;
    return this.change(order, { status, refunds: [...order.refunds, refund] });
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

import { Injectable } from '@nestjs/common';
import { refuse, type JsonSchema, type Policy, type Situation } from 'nestjs-halyard';
import type { User } from '../auth/user.js';
import { Settings } from '../settings.js';
import type { Order } from './order.entity.js';
import type { Refund } from './refund.js';

export const DAY = 24 * 60 * 60 * 1000;

/** Decides both whether an order has a `refund` link and whether a request to it passes. */
@Injectable()
export class RefundPolicy implements Policy<Order, User> {
  constructor(private readonly settings: Settings) {}

  allow({ user }: Situation<Order, User>): boolean {
    return user.role === 'staff';
  }

  /** Only those whom `allow` lets through are told the reason. */
  when({ resource: order }: Situation<Order>): boolean {
    if (order.status === 'placed') refuse('The order has not been paid.');
    if (order.status === 'cancelled') refuse('The order was cancelled before it was paid.');
    if (order.refundableCents <= 0) refuse('The order has been refunded in full.');

    const deadline = order.placedAt.getTime() + this.settings.refundDays * DAY;
    return Date.now() < deadline || refuse('The time for a refund has ended.');
  }

  narrow({ resource: order }: Situation<Order>): JsonSchema {
    return { properties: { amountCents: { maximum: order.refundableCents } } };
  }

  payload({ resource: order }: Situation<Order>): Refund {
    return { amountCents: order.refundableCents };
  }
}

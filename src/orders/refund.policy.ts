import { Injectable } from '@nestjs/common';
import type { JsonSchema, Policy, Situation } from 'nestjs-halyard';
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

  when({ resource: order }: Situation<Order>): boolean {
    return order.refundableCents > 0 && Date.now() - order.placedAt.getTime() < this.settings.refundDays * DAY;
  }

  narrow({ resource: order }: Situation<Order>): JsonSchema {
    return { properties: { amountCents: { maximum: order.refundableCents } } };
  }

  payload({ resource: order }: Situation<Order>): Refund {
    return { amountCents: order.refundableCents };
  }
}

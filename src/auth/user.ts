import { createParamDecorator } from '@nestjs/common';
import type { Customer } from '../customers/customer.entity.js';

export type Shopper = { role: 'customer'; customer: Customer };
export type User = Shopper | { role: 'staff' };

export interface ShopRequest {
  headers: { authorization?: string };
  /** Undefined for a caller with no token. */
  user?: User;
}

export const Caller = createParamDecorator((_data, context) => context.switchToHttp().getRequest<ShopRequest>().user);

/** Staff see everything; a customer sees what is theirs. */
export const maySee = (user: User | undefined, customerId: number): boolean =>
  user?.role === 'staff' || user?.customer.id === customerId;

import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { Action, Collection, Current, Hal, HalLinks, Self, type Page, type Situation } from 'nestjs-halyard';
import { Only } from '../auth/roles.guard.js';
import { Caller, maySee, type Shopper, type User } from '../auth/user.js';
import { IdPipe } from '../common/id.pipe.js';
import { IdempotencyKey } from '../common/idempotency-key.js';
import { Mailer } from './mailer.js';
import { NewOrder, OrderPatch, OrderQuery, OrderTotals, Shipment } from './order.dto.js';
import { Order, type Status } from './order.entity.js';
import { OrdersService } from './orders.service.js';
import { Refund } from './refund.js';
import { RefundPolicy } from './refund.policy.js';

function statusIs(...statuses: Status[]): (situation: Situation<Order>) => boolean {
  return ({ resource }) => statuses.includes(resource.status);
}

@Hal(Order)
@Controller('orders')
export class OrdersController {
  constructor(
    private readonly orders: OrdersService,
    private readonly mailer: Mailer,
    private readonly links: HalLinks,
  ) {}

  @Get()
  @Collection({ meta: OrderTotals })
  findAll(@Query() query: OrderQuery, @Caller() user: User): Promise<Page<Order>> {
    return this.orders.findAll(query, user);
  }

  @Post()
  @Only('customer')
  @Action<undefined, Shopper>({
    title: 'Place an order',
    description: 'The products are charged at their present prices. Payment is a step of its own.',
    idempotencyKey: true,
    payload: ({ user }) => ({ address: user.customer.address }),
  })
  create(@Body() body: NewOrder, @Caller() user: Shopper, @IdempotencyKey() key?: string): Promise<Order> {
    return this.orders.place(user.customer, body, key);
  }

  /** This `allow` also guards every action below. */
  @Get(':id')
  @Self<Order, User>({ allow: ({ resource, user }) => maySee(user, resource.customerId) })
  findOne(@Param('id', IdPipe) id: number): Promise<Order | null> {
    return this.orders.findOne(id);
  }

  @Patch(':id')
  @Action({ title: 'Edit the delivery', when: statusIs('placed', 'paid') })
  update(@Current() order: Order, @Body() patch: OrderPatch): Promise<Order> {
    return this.orders.change(order, patch);
  }

  /** No money moves: a real shop would ask its payment provider here. */
  @Post(':id/pay')
  @Only('customer')
  @Action({ title: 'Pay', when: statusIs('placed') })
  pay(@Current() order: Order): Promise<Order> {
    return this.orders.change(order, { status: 'paid' });
  }

  @Post(':id/cancel')
  @Action({ title: 'Cancel the order', description: 'This cannot be undone.', when: statusIs('placed') })
  cancel(@Current() order: Order): Promise<Order> {
    return this.orders.change(order, { status: 'cancelled' });
  }

  /** Warehouse software tends to send forms or XML. JSON is read as well. */
  @Post(':id/ship')
  @Only('staff')
  @Action({
    title: 'Ship',
    description: 'Mails the customer. The delivery can no longer be edited.',
    when: statusIs('paid'),
    contentType: ['application/x-www-form-urlencoded', 'application/xml'],
  })
  async ship(@Current() order: Order, @Body() { trackingNumber }: Shipment): Promise<Order> {
    const shipped = await this.orders.change(order, { status: 'shipped', trackingNumber });
    const url = this.links.href(OrdersController, 'findOne', { id: order.id });
    this.mailer.send(order.customer.email, `Your order is on its way: ${url}`);
    return shipped;
  }

  @Post(':id/refund')
  @Action({ title: 'Refund', description: 'Gives back all or part of what was paid.', policy: RefundPolicy })
  refund(@Current() order: Order, @Body() refund: Refund): Promise<Order> {
    return this.orders.refund(order, refund);
  }
}

import {
  Body,
  Controller,
  Get,
  Injectable,
  Param,
  ParseIntPipe,
  Post,
  Req,
  Sse,
  type MessageEvent,
} from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsArray, IsIn, IsInt } from 'class-validator';
import { Action, Current, Hal, HalService, Returns, Self } from 'nestjs-halyard';
import { map, Subject, type Observable } from 'rxjs';

interface Subscriber {
  user: { id: number };
  emit(name: string, document: object): void;
}

class Order {
  @IsInt() id!: number;
  @IsIn(['open', 'cancelled']) status!: string;
  @Exclude() customerId!: number;
}

class OrderIds {
  @IsArray() @IsInt({ each: true }) ids!: number[];
}

@Injectable()
export class Orders {
  readonly changed = new Subject<Order>();
  private readonly rows: Order[] = [1, 1, 2].map((customerId, index) => ({
    id: index + 1,
    status: 'open',
    customerId,
  }));

  findAll(ids: number[]): Order[] {
    return this.rows.filter(({ id }) => ids.includes(id));
  }

  cancel(orders: Order[]): void {
    for (const order of orders) this.changed.next(Object.assign(order, { status: 'cancelled' }));
  }
}

@Hal(Order)
@Controller('orders')
export class OrdersController {
  constructor(
    private readonly orders: Orders,
    private readonly hal: HalService,
  ) {}

  // #region events
  @Sse('events')
  @Returns(Order, { events: true })
  events(): Observable<MessageEvent> {
    return this.orders.changed.pipe(map((order) => ({ data: order })));
  }
  // #endregion

  @Get(':id')
  @Self<Order>({ allow: ({ resource, user }) => resource.customerId === user.id })
  findOne(@Param('id', ParseIntPipe) id: number): Order | undefined {
    return this.orders.findAll([id])[0];
  }

  @Post(':id/cancel')
  @Action<Order>({ when: ({ resource }) => resource.status === 'open' })
  cancel(@Current() order: Order): void {
    this.orders.cancel([order]);
  }

  // #region enforce
  @Post('cancel')
  @Returns('nothing')
  async cancelAll(@Body() { ids }: OrderIds, @Req() request: object): Promise<void> {
    const orders = this.orders.findAll(ids);
    await Promise.all(orders.map((resource) => this.hal.enforce(OrdersController, 'cancel', { request, resource })));
    this.orders.cancel(orders);
  }
  // #endregion
}

// #region render
@Injectable()
export class OrderNotifier {
  constructor(private readonly hal: HalService) {}

  async notify(socket: Subscriber, order: Order): Promise<void> {
    const document = await this.hal.render(Order, order, { user: socket.user, headers: { host: 'shop.example' } });
    socket.emit('order', document);
  }
}
// #endregion

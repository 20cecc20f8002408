import { Body, Controller, Get, Param, ParseIntPipe, Post, type DynamicModule, type Type } from '@nestjs/common';
import { IsInt, IsString, Max } from 'class-validator';
import { Action, Current, Hal, HalModule, JSONSchema } from 'nestjs-halyard';

export function frozen(): DynamicModule {
  // #region module
  const hal = HalModule.forRoot({ version: '1.0.0', frozenSchemas: 'schemas' });
  // #endregion
  return hal;
}

/** The controller as it is first released, or after some edits. */
export function ordersController({ maximum = 99, rel = 'cancel', title = 'New order', isTracked = false } = {}): Type {
  class Order {
    @IsInt() id!: number;
  }
  if (isTracked) IsString()(Order.prototype, 'trackingCode');

  @JSONSchema({ title })
  class NewOrder {
    @IsInt() @Max(maximum) quantity!: number;
  }

  @Hal(Order)
  @Controller('orders')
  class OrdersController {
    @Get(':id')
    findOne(@Param('id', ParseIntPipe) id: number): Order {
      return { id };
    }

    @Post()
    create(@Body() _order: NewOrder): Order {
      return { id: 1 };
    }

    @Post(':id/cancel')
    @Action({ rel })
    cancel(@Current() order: Order): Order {
      return order;
    }
  }
  return OrdersController;
}

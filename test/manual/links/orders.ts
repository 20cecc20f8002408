import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { IsBoolean, IsInt, IsString } from 'class-validator';
import { Hal } from 'nestjs-halyard';

const orders = [{ id: 1, item: 'Kettle', paid: false }];

// #region orders
class Order {
  @IsInt() id!: number;
  @IsString() item!: string;
  @IsBoolean() paid!: boolean;
}

class Payment {
  @IsString() card!: string;
}

@Hal(Order)
@Controller('orders')
export class OrdersController {
  @Get() findAll() {
    return orders;
  }

  @Get(':id') findOne(@Param('id') id: string) {
    return orders.find((order) => order.id === Number(id));
  }

  @Post(':id/pay') pay(@Param('id') id: string, @Body() _payment: Payment) {
    const order = this.findOne(id);
    return order ? Object.assign(order, { paid: true }) : null;
  }
}
// #endregion

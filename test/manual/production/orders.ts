import { Body, Controller, Get, Param, ParseIntPipe, Patch, Post } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Action, Current, Hal } from 'nestjs-halyard';

class Order {
  @IsInt() id!: number;
}

class Note {
  @IsString() text!: string;
}

@Hal(Order)
@Controller('orders')
export class OrdersController {
  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Order {
    return { id };
  }

  @Patch(':id')
  update(@Current() order: Order, @Body() _note: Note): Order {
    return order;
  }
}

@Hal(Order)
@Controller('orders')
export class RetiringController {
  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Order {
    return { id };
  }

  // #region retire
  @Post(':id/abort')
  @Action({ deprecated: { since: '2026-01-01', sunset: '2027-01-01', href: 'https://example.com/use-cancel' } })
  abort(@Current() order: Order): Order {
    return order;
  }
  // #endregion
}

import { Controller, Get, Headers, HttpCode, Param, Post } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Action, Hal, Returns } from 'nestjs-halyard';

class Booking {
  @IsInt() id!: number;
}

class Receipt {
  @IsInt() cents!: number;
}

class Job {
  @IsInt() id!: number;
  @IsString() state!: string;
}

class Bookings {
  private readonly byKey = new Map<string | symbol, Booking>();

  placeOnce(key: string | symbol = Symbol()): Booking {
    if (!this.byKey.has(key)) this.byKey.set(key, { id: this.byKey.size + 1 });
    return this.byKey.get(key)!;
  }

  archive(_id: string): { affected: number } {
    return { affected: 1 };
  }

  refund(id: string): { booking: Booking; receipt: Receipt } {
    return { booking: { id: Number(id) }, receipt: { cents: -4500 } };
  }
}

@Hal(Job)
@Controller('jobs')
export class JobsController {
  @Get(':id') findOne(@Param('id') id: string): Job {
    return { id: Number(id), state: 'waiting' };
  }
}

@Hal(Booking)
@Controller('bookings')
export class BookingsController {
  private readonly bookings = new Bookings();

  // #region returns
  @Get(':id/receipt')
  @Returns(Receipt)
  receipt() {
    return { cents: 4500 };
  }
  // #endregion

  @Get(':id') findOne(@Param('id') id: string): Booking {
    return { id: Number(id) };
  }

  // #region describe
  @Post(':id/cancel')
  @Action({ title: 'Cancel', description: 'Frees the berth for others.' })
  cancel() {}
  // #endregion

  // #region retry
  @Post()
  @Action({ idempotencyKey: true })
  book(@Headers('idempotency-key') key?: string) {
    return this.bookings.placeOnce(key);
  }
  // #endregion

  // #region nothing
  @Post(':id/archive')
  @Returns('nothing')
  archive(@Param('id') id: string) {
    return this.bookings.archive(id); // gives { affected: 1 }, which is not sent
  }
  // #endregion

  // #region result-links
  @Post(':id/pay')
  @Returns(Receipt, { links: () => ({ terms: 'https://example.com/terms' }) })
  pay() {
    return { cents: 4500 };
  }
  // #endregion

  // #region unwrap
  @Post(':id/refund')
  @Returns(Receipt, { unwrap: ({ receipt }) => receipt })
  refund(@Param('id') id: string) {
    return this.bookings.refund(id); // gives { booking, receipt }
  }
  // #endregion

  // #region later
  @Post(':id/export')
  @HttpCode(202)
  @Returns(Job)
  export() {
    return { id: 7, state: 'waiting' };
  }
  // #endregion
}

import { Body, Controller, Post } from '@nestjs/common';
import { IsIBAN } from 'class-validator';
import { Hal, JSONSchema } from 'nestjs-halyard';

// #region example
class Payout {
  @IsIBAN()
  @JSONSchema({ examples: ['GB82WEST12345698765432'] })
  iban!: string;
}
// #endregion

@Hal()
@Controller('payouts')
export class PayoutsController {
  @Post()
  payOut(@Body() _payout: Payout): void {}
}

import { IsInt, IsOptional, Min } from 'class-validator';
import { JSONSchema } from 'nestjs-halyard';
import { IsText } from '../common/rules.js';

/** Both the body of `refund` and what the order keeps of it. The maximum comes from `RefundPolicy`. */
export class Refund {
  @IsInt()
  @Min(1)
  @JSONSchema({ title: 'Amount in cents' })
  amountCents!: number;

  @IsOptional()
  @IsText(200)
  @JSONSchema({ title: 'Reason', examples: ['Arrived chipped.'] })
  reason?: string | null;
}

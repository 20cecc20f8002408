import { Exclude, Expose, Type } from 'class-transformer';
import { IsArray, IsDate, IsIn, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Embedded, JSONSchema, Related, Term, Widget } from 'nestjs-halyard';
import { Column, Entity, Index, JoinColumn, ManyToOne } from 'typeorm';
import { IsAddress, IsText } from '../common/rules.js';
import { Customer } from '../customers/customer.entity.js';
import { INSTANT, LARGE_CENTS } from '../database/columns.js';
import { Revised } from '../database/revised.js';
import { Product } from '../products/product.entity.js';
import { Line } from './line.js';
import { Refund } from './refund.js';

export const STATUSES = ['placed', 'paid', 'shipped', 'cancelled', 'refunded'] as const;
export type Status = (typeof STATUSES)[number];

/** Lines and refunds live in the order's own row, so that one revision covers them and one statement writes them. */
@Entity('orders')
@Index('orders_by_idempotency_key', ['customerId', 'idempotencyKey'], { unique: true })
@Term('https://schema.org/Order')
@JSONSchema({ description: 'Placed, then paid, then shipped. Cancelled before payment, or refunded after it.' })
export class Order extends Revised {
  @Column('text')
  @IsIn(STATUSES)
  @JSONSchema({ title: 'Status' })
  status!: Status;

  @Column(INSTANT)
  @Index('orders_by_date')
  @IsDate()
  @Term('https://schema.org/orderDate')
  @JSONSchema({ title: 'Placed' })
  placedAt!: Date;

  @Column(LARGE_CENTS)
  @IsInt()
  @JSONSchema({ title: 'Total in cents' })
  totalCents!: number;

  @Column('json')
  @IsArray()
  @ValidateNested({ each: true })
  @Type(() => Line)
  @Term('https://schema.org/orderedItem')
  @JSONSchema({ title: 'Lines' })
  lines!: Line[];

  @Column('text')
  @IsAddress()
  @JSONSchema({ title: 'Delivery address' })
  address!: string;

  @Column('text', { nullable: true })
  @IsOptional()
  @IsText(1000)
  @Widget('textarea')
  @JSONSchema({ title: 'Note', examples: ['Leave it with the neighbours.'] })
  note?: string | null;

  @Column('text', { nullable: true })
  @IsOptional()
  @IsString()
  @JSONSchema({ title: 'Tracking number' })
  trackingNumber?: string | null;

  @Column('json')
  @IsArray()
  @ValidateNested({ each: true })
  @Type(() => Refund)
  @JSONSchema({ title: 'Refunds' })
  refunds!: Refund[];

  @Column('integer')
  @Index('orders_by_customer')
  @IsInt()
  @JSONSchema({ title: 'Customer ID' })
  customerId!: number;

  @ManyToOne(() => Customer, { nullable: false })
  @JoinColumn({ name: 'customerId', foreignKeyConstraintName: 'orders_customer' })
  @Embedded(() => Customer)
  @Term('https://schema.org/customer')
  customer!: Customer;

  @Column('text', { nullable: true })
  @Exclude()
  idempotencyKey?: string | null;

  /** The hash of the body that came with the key. The order may have been edited since, so it cannot be compared. */
  @Column('text', { nullable: true })
  @Exclude()
  bodyHash?: string | null;

  @Expose()
  @IsInt()
  @JSONSchema({ title: 'Refundable in cents', description: 'What has been paid and not yet refunded.' })
  get refundableCents(): number {
    if (this.status === 'placed' || this.status === 'cancelled') return 0;
    return this.refunds.reduce((left, refund) => left - refund.amountCents, this.totalCents);
  }

  @Expose()
  @IsInt({ each: true })
  @Related('products', () => Product, { embeddable: true })
  @JSONSchema({ title: 'Product IDs' })
  get productIds(): number[] {
    return [...new Set(this.lines.map((line) => line.productId))];
  }
}

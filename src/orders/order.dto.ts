import { IntersectionType, PartialType, PickType } from '@nestjs/mapped-types';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsIn,
  IsInt,
  IsObject,
  IsOptional,
  Matches,
  ValidateNested,
} from 'class-validator';
import { JSONSchema, PageQuery } from 'nestjs-halyard';
import { IsId } from '../common/rules.js';
import { NewLine } from './line.js';
import { Order, STATUSES, type Status } from './order.entity.js';

class Delivery extends PickType(Order, ['address', 'note']) {}

class Basket {
  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(100)
  // `@ValidateNested` alone lets an array pass for a line.
  @IsObject({ each: true })
  @ValidateNested({ each: true })
  @Type(() => NewLine)
  @JSONSchema({ title: 'Lines' })
  lines!: NewLine[];
}

export class NewOrder extends IntersectionType(Basket, Delivery) {}

/** A merge patch: `null` removes the note, and is refused for the address. */
export class OrderPatch extends PartialType(Delivery, { skipNullProperties: false }) {}

export class Shipment {
  @Matches(/^[A-Z0-9]{6,40}$/, { message: '$property must be 6 to 40 capital letters and digits' })
  @JSONSchema({ title: 'Tracking number', examples: ['RR123456785GB'] })
  trackingNumber!: string;
}

export class OrderQuery extends PageQuery {
  @IsOptional()
  @IsIn(STATUSES)
  @JSONSchema({ title: 'Status' })
  status?: Status;

  @IsOptional()
  @Type(() => Number)
  @IsId()
  @JSONSchema({ title: 'Customer ID' })
  customerId?: number;

  @IsIn(['-placedAt', 'placedAt', '-totalCents', 'totalCents'])
  @JSONSchema({ title: 'Sort by' })
  sort: string = '-placedAt';
}

export class OrderTotals {
  @IsInt()
  @JSONSchema({ title: 'Sum in cents', description: 'Of the totals of all matching orders, on every page.' })
  sumCents!: number;
}

import { PartialType, PickType } from '@nestjs/mapped-types';
import { Type } from 'class-transformer';
import { IsIn, IsOptional } from 'class-validator';
import { JSONSchema, PageQuery } from 'nestjs-halyard';
import { IsBetween, IsText } from '../common/rules.js';
import { CATEGORIES, MAX_PRICE_CENTS, Product, type Category } from './product.entity.js';

export class NewProduct extends PickType(Product, ['name', 'description', 'category', 'priceCents']) {}

/** A merge patch: `null` removes the description, and is refused for the rest. */
export class ProductPatch extends PartialType(
  PickType(Product, ['name', 'description', 'category', 'priceCents', 'onSale']),
  { skipNullProperties: false },
) {}

export class NewPrice extends PickType(Product, ['priceCents']) {}

export class ProductQuery extends PageQuery {
  @IsOptional()
  @IsText(100)
  @JSONSchema({ title: 'Name contains' })
  q?: string;

  @IsOptional()
  @IsIn(CATEGORIES)
  @JSONSchema({ title: 'Category' })
  category?: Category;

  @IsOptional()
  @Type(() => Number)
  @IsBetween(0, MAX_PRICE_CENTS)
  @JSONSchema({ title: 'Highest price in cents' })
  maxPriceCents?: number;

  @IsIn(['name', '-name', 'priceCents', '-priceCents'])
  @JSONSchema({ title: 'Sort by' })
  sort: string = 'name';
}

import { IsInt, IsString } from 'class-validator';
import { JSONSchema, Related, Term } from 'nestjs-halyard';
import { IsBetween, IsId } from '../common/rules.js';
import { Product } from '../products/product.entity.js';

export class NewLine {
  // On a body, this tells a form where its choices are.
  @IsId()
  @Related('product', () => Product)
  @JSONSchema({ title: 'Product' })
  productId!: number;

  @IsBetween(1, 100)
  @JSONSchema({ title: 'Quantity' })
  quantity: number = 1;
}

@Term('https://schema.org/OrderItem')
@JSONSchema({ description: 'A product, with the name and price that it had when it was ordered.' })
export class Line {
  @IsInt()
  @JSONSchema({ title: 'Product ID' })
  productId!: number;

  @IsString()
  @Term('https://schema.org/name')
  @JSONSchema({ title: 'Name' })
  name!: string;

  @IsInt()
  @Term('https://schema.org/orderQuantity')
  @JSONSchema({ title: 'Quantity' })
  quantity!: number;

  @IsInt()
  @JSONSchema({ title: 'Unit price in cents' })
  priceCents!: number;
}

export function lineOf({ id, name, priceCents }: Product, quantity: number): Line {
  return { productId: id, name, quantity, priceCents };
}

export const totalOf = (lines: Line[]): number => lines.reduce((sum, line) => sum + line.quantity * line.priceCents, 0);

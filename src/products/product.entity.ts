import { Exclude } from 'class-transformer';
import { IsBoolean, IsIn, IsOptional } from 'class-validator';
import { JSONSchema, Term, Widget } from 'nestjs-halyard';
import { Column, Entity } from 'typeorm';
import { IsBetween, IsFilled, IsText } from '../common/rules.js';
import { Revised } from '../database/revised.js';

export const CATEGORIES = ['coffee', 'tea', 'equipment', 'tableware'] as const;
export type Category = (typeof CATEGORIES)[number];

export const MAX_PRICE_CENTS = 10_000_000;

@Entity('products')
@Term('https://schema.org/Product')
@JSONSchema({ description: 'Something that the shop sells, or once sold.' })
export class Product extends Revised {
  @Column('text')
  @IsFilled(100)
  @Term('https://schema.org/name')
  @JSONSchema({ title: 'Name', examples: ['Copper kettle'] })
  name!: string;

  @Column('text', { nullable: true })
  @IsOptional()
  @IsText(2000)
  @Widget('textarea')
  @Term('https://schema.org/description')
  @JSONSchema({ title: 'Description' })
  description?: string | null;

  @Column('text')
  @IsIn(CATEGORIES)
  @Term('https://schema.org/category')
  @JSONSchema({ title: 'Category' })
  category!: Category;

  @Column('integer')
  @IsBetween(1, MAX_PRICE_CENTS)
  @JSONSchema({ title: 'Price in cents', examples: [1999] })
  priceCents!: number;

  @Column('boolean')
  @IsBoolean()
  @JSONSchema({ title: 'On sale', description: 'Products are withdrawn, never deleted: orders still link to them.' })
  onSale!: boolean;

  @Column('text', { nullable: true })
  @Exclude()
  imageType?: string | null;

  @Column('text', { nullable: true, select: false })
  @Exclude()
  imageBase64?: string | null;
}

import { Body, Controller, Module, Post } from '@nestjs/common';
import { Transform } from 'class-transformer';
import {
  IsBoolean,
  IsEAN,
  IsEmail,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  Matches,
  Min,
  ValidateBy,
  ValidateIf,
} from 'class-validator';
import { Hal, HalModule, JSONSchema } from 'nestjs-halyard';

// #region product
export class NewProduct {
  @IsString() @IsNotEmpty() name!: string;
  @IsInt() @Min(0) stock: number = 0;
  @IsOptional() @IsEAN() barcode?: string;
}
// #endregion

// #region custom
const SLUG = /^[a-z0-9-]+$/;

const IsSlug = (): PropertyDecorator =>
  ValidateBy({ name: 'isSlug', validator: { validate: (value) => typeof value === 'string' && SLUG.test(value) } });

export class NewCategory {
  @IsString() @IsSlug() slug!: string;
}

const hal = HalModule.forRoot({ converters: { isSlug: { pattern: SLUG.source } } });
// #endregion

// #region conditional
export class Parcel {
  @IsBoolean() shipped!: boolean;

  @ValidateIf((parcel: Parcel) => parcel.shipped)
  @IsString()
  trackingCode?: string;

  @ValidateIf((parcel: Parcel) => parcel.shipped)
  @IsString()
  @JSONSchema({ type: 'string' })
  carrier?: string;
}
// #endregion

// #region functions
export class Supplier {
  @Transform(({ value }) => value?.trim().toLowerCase())
  @IsEmail()
  email!: string;

  @Transform(({ value: text }) => (typeof text === 'string' ? text.trim() : text))
  @IsString()
  name!: string;

  @ValidateIf((_, value) => value !== undefined)
  @IsInt()
  leadDays?: number;

  @ValidateIf(({ phone }: Supplier) => Boolean(phone))
  @IsString()
  phone?: string;
}
// #endregion

// #region pattern
export class Account {
  @Matches(/^(?!admin)(?=[a-z]*\d)[a-z\d]+$/) login!: string;
}
// #endregion

class Product {
  @IsInt() id!: number;
}

@Hal(Product)
@Controller('products')
class ProductsController {
  @Post()
  create(@Body() _product: NewProduct): void {}

  @Post('categories')
  addCategory(@Body() _category: NewCategory): void {}

  @Post('parcels')
  addParcel(@Body() _parcel: Parcel): void {}

  @Post('suppliers')
  addSupplier(@Body() _supplier: Supplier): void {}

  @Post('accounts')
  addAccount(@Body() _account: Account): void {}
}

@Module({ imports: [hal], controllers: [ProductsController] })
export class AppModule {}

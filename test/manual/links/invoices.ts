import { Controller, Get, Injectable, Param } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Embedded, Hal, HalLinks, Related } from 'nestjs-halyard';

class Customer {
  @IsInt() id!: number;
  @IsString() name!: string;
}

class Product {
  @IsInt() id!: number;
  @IsString() name!: string;
}

// #region relations
class Invoice {
  @IsInt() id!: number;
  @IsInt() @Related('customer', () => Customer) customerId!: number;
  @Embedded(() => [Product]) products!: Product[];
}
// #endregion

const products: Product[] = [{ id: 3, name: 'Kettle' }];
const invoices: Invoice[] = [{ id: 1, customerId: 7, products }];
const addresses = [{ id: 2, customerId: 7, street: '1 Quay Lane' }];

@Hal(Invoice)
@Controller('invoices')
export class InvoicesController {
  @Get(':id') findOne(@Param('id') id: string) {
    return invoices.find((invoice) => invoice.id === Number(id));
  }
}

@Hal(Customer)
@Controller('customers')
export class CustomersController {
  @Get(':id') findOne(@Param('id') id: string): Customer {
    return { id: Number(id), name: 'Harbour Café' };
  }
}

@Hal(Product)
@Controller('products')
export class ProductsController {
  @Get(':id') findOne(@Param('id') id: string) {
    return products.find((product) => product.id === Number(id));
  }
}

class Address {
  @IsInt() id!: number;
  @IsString() street!: string;
}

// #region nesting
@Hal(Address)
@Controller('customers/:customerId/addresses')
export class AddressesController {
  @Get() findAll(@Param('customerId') customerId: string) {
    return addresses.filter((address) => address.customerId === Number(customerId));
  }

  @Get(':id') findOne(@Param('customerId') customerId: string, @Param('id') id: string) {
    return this.findAll(customerId).find((address) => address.id === Number(id));
  }
}
// #endregion

// #region outside
@Injectable()
export class Reminders {
  constructor(private readonly links: HalLinks) {}

  textFor(id: number): string {
    return `Your invoice is at ${this.links.href(InvoicesController, 'findOne', { id })}`;
  }
}
// #endregion

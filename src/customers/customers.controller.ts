import { Body, Controller, Get, Header, Param, Patch, Post, Query } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Action, Current, Hal, Returns, Self, type Page } from 'nestjs-halyard';
import type { Repository } from 'typeorm';
import { Only } from '../auth/roles.guard.js';
import { Tokens } from '../auth/tokens.service.js';
import { maySee, type User } from '../auth/user.js';
import { IdPipe } from '../common/id.pipe.js';
import { containing, findPage } from '../database/find-page.js';
import { insert, revise } from '../database/revised.js';
import { OrdersController } from '../orders/orders.controller.js';
import { CustomerPatch, CustomerQuery, IssuedToken, NewCustomer } from './customer.dto.js';
import { Customer } from './customer.entity.js';

@Hal(Customer, {
  links: ({ resource, href }) => ({ orders: href(OrdersController, 'findAll', {}, { customerId: resource.id }) }),
})
@Controller('customers')
export class CustomersController {
  constructor(
    @InjectRepository(Customer) private readonly customers: Repository<Customer>,
    private readonly tokens: Tokens,
  ) {}

  @Get()
  @Only('staff')
  findAll(@Query() query: CustomerQuery): Promise<Page<Customer>> {
    const where = query.q ? [{ name: containing(query.q) }, { email: containing(query.q) }] : {};
    return findPage(this.customers, query, { where });
  }

  @Post()
  @Only('staff')
  @Action({ title: 'Add a customer' })
  create(@Body() body: NewCustomer): Promise<Customer> {
    return insert(this.customers, body);
  }

  @Get(':id')
  @Self<Customer, User>({ allow: ({ resource, user }) => maySee(user, resource.id) })
  findOne(@Param('id', IdPipe) id: number): Promise<Customer | null> {
    return this.customers.findOneBy({ id });
  }

  @Patch(':id')
  @Action({ title: 'Edit' })
  update(@Current() customer: Customer, @Body() patch: CustomerPatch): Promise<Customer> {
    return revise(this.customers, customer, patch);
  }

  @Post(':id/token')
  @Only('staff')
  @Action({ title: 'Issue a new token', description: "The customer's present token stops working." })
  @Returns(IssuedToken)
  @Header('Cache-Control', 'no-store')
  async issueToken(@Current() customer: Customer): Promise<IssuedToken> {
    return { token: await this.tokens.issueToCustomer(customer) };
  }
}

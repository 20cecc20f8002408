import { Controller, Get } from '@nestjs/common';
import { Action, Hal, Returns } from 'nestjs-halyard';
import { Only } from '../auth/roles.guard.js';
import { Caller, type Shopper } from '../auth/user.js';
import { Customer } from './customer.entity.js';

/** With no resource, `@Hal` puts a controller's links on the root. */
@Hal()
@Controller('me')
export class AccountController {
  @Get()
  @Only('customer')
  @Action({ title: 'Your account' })
  @Returns(Customer)
  me(@Caller() user: Shopper): Customer {
    return user.customer;
  }
}

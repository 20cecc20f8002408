import { PartialType, PickType } from '@nestjs/mapped-types';
import { IsIn, IsOptional } from 'class-validator';
import { JSONSchema, PageQuery, SchemaName, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';
import { IsText } from '../common/rules.js';
import { Customer } from './customer.entity.js';

export class NewCustomer extends PickType(Customer, ['name', 'email', 'address']) {}

export class CustomerPatch extends PartialType(NewCustomer, { skipNullProperties: false }) {}

export class CustomerQuery extends PageQuery {
  @IsOptional()
  @IsText(100)
  @JSONSchema({ title: 'Name or email contains' })
  q?: string;

  @IsIn(['name', '-name', 'email', '-email'])
  @JSONSchema({ title: 'Sort by' })
  sort: string = 'name';
}

// Clients know this as `token`. In the code, `Token` is already the entity's name.
@SchemaName('token')
export class IssuedToken extends SchemaType(
  z.object({
    token: z.string().meta({ title: 'Token', description: 'Shown this once: the shop keeps only its hash.' }),
  }),
) {}

import { IsEmail } from 'class-validator';
import { JSONSchema, Term } from 'nestjs-halyard';
import { Column, Entity } from 'typeorm';
import { IsAddress, IsFilled, IsText } from '../common/rules.js';
import { Revised } from '../database/revised.js';

@Entity('customers')
@Term('https://schema.org/Person')
@JSONSchema({ description: 'Someone who orders from the shop.' })
export class Customer extends Revised {
  @Column('text')
  @IsFilled(100)
  @Term('https://schema.org/name')
  @JSONSchema({ title: 'Name' })
  name!: string;

  @Column('text')
  @IsEmail()
  @IsText(254)
  @Term('https://schema.org/email')
  @JSONSchema({ title: 'Email', examples: ['erik@example.com'] })
  email!: string;

  @Column('text')
  @IsAddress()
  @Term('https://schema.org/address')
  @JSONSchema({ title: 'Address', description: 'Suggested for each new order.' })
  address!: string;
}

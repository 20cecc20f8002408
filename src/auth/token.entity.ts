import { Column, Entity, Index, JoinColumn, ManyToOne, PrimaryColumn } from 'typeorm';
import { Customer } from '../customers/customer.entity.js';

@Entity('tokens')
export class Token {
  /** `staff:NAME` or `customer:ID`. Each has one token, so a new one revokes the old. */
  @PrimaryColumn('text') holder!: string;

  @Column('text') @Index('tokens_hash', { unique: true }) hash!: string;

  @Column('text') role!: 'staff' | 'customer';

  @ManyToOne(() => Customer, { onDelete: 'CASCADE' })
  @JoinColumn({ foreignKeyConstraintName: 'tokens_customer' })
  customer!: Customer | null;
}

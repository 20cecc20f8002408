import { Controller, Get, Injectable, Param, ParseIntPipe, Post } from '@nestjs/common';
import { IsIn, IsInt } from 'class-validator';
import { Action, batched, Current, Hal, type Policy, type Situation } from 'nestjs-halyard';
import { Column, DataSource, Entity, In, PrimaryColumn } from 'typeorm';

@Entity()
export class Employee {
  @PrimaryColumn() userId!: number;
  @PrimaryColumn() storeId!: number;
  @Column() isManager!: boolean;
}

@Entity()
export class Order {
  @PrimaryColumn() @IsInt() id!: number;
  @Column() @IsInt() storeId!: number;
  @Column() @IsInt() customerId!: number;
  @Column('text') @IsIn(['open', 'paid', 'shipped', 'refunded', 'cancelled']) status!: string;
}

// #region policy-class
@Injectable()
class RefundPolicy implements Policy<Order> {
  constructor(private readonly db: DataSource) {}

  allow({ resource, user }: Situation<Order>): Promise<boolean> {
    return this.db.manager.existsBy(Employee, { userId: user.id, storeId: resource.storeId, isManager: true });
  }

  when({ resource }: Situation<Order>): boolean {
    return resource.status === 'shipped';
  }
}
// #endregion

// #region batched
@Injectable()
class ShipPolicy implements Policy<Order> {
  constructor(private readonly db: DataSource) {}

  private readonly jobIn = batched(async (storeIds: number[], { user }) => {
    const jobs = await this.db.manager.findBy(Employee, { userId: user.id, storeId: In(storeIds) });
    return new Map(jobs.map((job) => [job.storeId, job]));
  });

  async allow({ request, resource }: Situation<Order>): Promise<boolean> {
    return (await this.jobIn(request, resource.storeId)) !== undefined;
  }

  when({ resource }: Situation<Order>): boolean {
    return resource.status === 'paid';
  }
}
// #endregion

@Hal(Order)
@Controller('orders')
export class OrdersController {
  constructor(private readonly db: DataSource) {}

  @Get() findAll(): Promise<Order[]> {
    return this.db.manager.find(Order);
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Promise<Order | null> {
    return this.db.manager.findOneBy(Order, { id });
  }

  // #region cancel
  @Post(':id/cancel')
  @Action<Order>({
    allow: ({ resource, user }) => resource.customerId === user.id,
    when: ({ resource }) => resource.status === 'open',
  })
  cancel(@Current() order: Order): Promise<Order> {
    return this.db.manager.save(Order, { ...order, status: 'cancelled' });
  }
  // #endregion

  // #region refund
  @Post(':id/refund')
  @Action({ policy: RefundPolicy })
  refund(@Current() order: Order): Promise<Order> {
    return this.db.manager.save(Order, { ...order, status: 'refunded' });
  }
  // #endregion

  @Post(':id/ship')
  @Action({ policy: ShipPolicy })
  ship(@Current() order: Order): Promise<Order> {
    return this.db.manager.save(Order, { ...order, status: 'shipped' });
  }
}

import { Module, UnauthorizedException, type MiddlewareConsumer, type NestModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HalModule } from 'nestjs-halyard';
import { DataSource } from 'typeorm';
import { AccountsController, ProfilesController } from './accounts.js';
import { Employee, Order, OrdersController } from './orders.js';

const accounts = new Map([
  ['Bearer customer', { id: 1 }],
  ['Bearer manager', { id: 2 }],
]);

function openSession(request: any, _response: unknown, next: () => void): void {
  request.session = { account: accounts.get(request.headers.authorization) };
  if (!request.session.account) throw new UnauthorizedException();
  next();
}

// #region user
const hal = HalModule.forRoot({ user: (request) => request.session?.account });
// #endregion

@Module({
  imports: [hal, TypeOrmModule.forRoot({ type: 'sqljs', entities: [Employee, Order], synchronize: true })],
  controllers: [OrdersController, AccountsController, ProfilesController],
})
export class AppModule implements NestModule {
  constructor(private readonly db: DataSource) {}

  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(openSession).forRoutes('{*path}');
  }

  async onModuleInit(): Promise<void> {
    await this.db.manager.insert(Employee, { userId: 2, storeId: 1, isManager: true });
    await this.db.manager.insert(Order, [
      { id: 1, storeId: 1, customerId: 1, status: 'open' },
      { id: 2, storeId: 1, customerId: 1, status: 'shipped' },
      { id: 3, storeId: 1, customerId: 1, status: 'paid' },
      { id: 4, storeId: 2, customerId: 1, status: 'paid' },
    ]);
  }
}

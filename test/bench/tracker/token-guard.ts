import { Injectable, UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Person } from './records.js';
import { Store } from './store.js';

export interface SignedIn {
  user: Person;
}

@Injectable()
export class TokenGuard implements CanActivate {
  constructor(private readonly store: Store) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<{ user?: Person; headers: { authorization?: string } }>();
    // Self's guards run again for each record that is embedded, on a request that has the user already.
    request.user ??= await this.store.personWith(request.headers.authorization?.replace('Bearer ', '') ?? '');
    if (!request.user) throw new UnauthorizedException();
    return true;
  }
}

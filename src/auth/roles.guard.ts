import {
  ForbiddenException,
  Injectable,
  SetMetadata,
  type CanActivate,
  type CustomDecorator,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { unauthorized } from './unauthorized.js';
import type { ShopRequest, User } from './user.js';

const AUDIENCE = 'shop:audience';
type Audience = User['role'] | 'anyone';

export const Only = (role: User['role']): CustomDecorator => SetMetadata(AUDIENCE, role);
export const Public = (): CustomDecorator => SetMetadata(AUDIENCE, 'anyone');

/** A route needs a token of either role, unless it is marked `@Only` or `@Public`. */
@Injectable()
export class RolesGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const targets = [context.getHandler(), context.getClass()];
    const audience = this.reflector.getAllAndOverride<Audience | undefined>(AUDIENCE, targets);
    if (audience === 'anyone') return true;

    const { user } = context.switchToHttp().getRequest<ShopRequest>();
    if (!user) throw unauthorized(context, 'Send a token: "Authorization: Bearer TOKEN".');
    if (audience && audience !== user.role) throw new ForbiddenException(`This needs a ${audience} token.`);
    return true;
  }
}

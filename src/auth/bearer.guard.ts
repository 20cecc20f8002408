import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Tokens } from './tokens.service.js';
import { unauthorized } from './unauthorized.js';
import type { ShopRequest } from './user.js';

/** Finds out who is calling. It runs on public routes too, because their links depend on the caller. */
@Injectable()
export class BearerGuard implements CanActivate {
  constructor(private readonly tokens: Tokens) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<ShopRequest>();
    const { authorization } = request.headers;
    if (!authorization) return true;

    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!token) throw unauthorized(context, 'The Authorization header must be "Bearer" and a token.');
    request.user = await this.tokens.identify(token);
    if (!request.user) throw unauthorized(context, 'This token is not valid.');
    return true;
  }
}

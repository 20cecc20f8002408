import { Injectable, UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Answer } from './start.js';

export const USERS: Record<string, { name: string; role: string }> = {
  ann: { name: 'ann', role: 'customer' },
  bob: { name: 'bob', role: 'customer' },
  sam: { name: 'sam', role: 'staff' },
};

export const as = (name: string, headers: Record<string, string> = {}) => ({
  authorization: `Bearer ${name}`,
  ...headers,
});

/** The bearer token is the user's name. */
@Injectable()
export class SignedIn implements CanActivate {
  canActivate(context: ExecutionContext) {
    const request = context.switchToHttp().getRequest();
    request.user = USERS[request.headers.authorization?.slice('Bearer '.length)];
    if (request.user) return true;
    context.switchToHttp().getResponse().header('www-authenticate', 'Bearer');
    throw new UnauthorizedException();
  }
}

/** A refusal in one line: its status, and where each error is. */
export const refusal = ({ status, json }: Answer): string =>
  [status, ...new Set((json?.errors ?? []).map((error: any) => error.pointer ?? error.parameter))].join(' ');

export const typed = (type: string, headers: Record<string, string> = {}) => ({ 'content-type': type, ...headers });

export const FORM = typed('application/x-www-form-urlencoded');

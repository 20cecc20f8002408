import { UnauthorizedException, type ExecutionContext } from '@nestjs/common';

/** A 401 has to name its scheme. Express and Fastify both have `header`. */
export function unauthorized(context: ExecutionContext, detail: string): UnauthorizedException {
  const response = context.switchToHttp().getResponse<{ header(name: string, value: string): unknown }>();
  response.header('WWW-Authenticate', 'Bearer');
  return new UnauthorizedException(detail);
}

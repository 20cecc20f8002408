import { BadRequestException, createParamDecorator, type ExecutionContext } from '@nestjs/common';

/** No space, so that two such headers, which Node joins with ", ", do not pass for one key. */
const KEY = /^[!-~]{1,255}$/;

/** The `Idempotency-Key` header, or undefined where the request has none. */
export const IdempotencyKey = createParamDecorator((_data: unknown, context: ExecutionContext): string | undefined => {
  const { headers } = context.switchToHttp().getRequest<{ headers: { 'idempotency-key'?: string } }>();
  const key = headers['idempotency-key'];
  if (key === undefined || KEY.test(key)) return key;
  throw new BadRequestException(
    'Idempotency-Key must be sent once, as 1 to 255 ASCII letters, digits or punctuation marks with no space. A UUID will do.',
  );
});

import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { toProblem } from 'nestjs-halyard';

export const signatureOf = (body: Buffer | string): string => createHmac('sha256', 'secret').update(body).digest('hex');

function checkSignature({ headers }: IncomingMessage, _response: unknown, body: Buffer): void {
  const [given, right] = [Buffer.from(String(headers.signature)), Buffer.from(signatureOf(body))];
  if (given.length !== right.length || !timingSafeEqual(given, right)) throw new Error('The signature is wrong.');
}

export function requireSignatures(app: NestExpressApplication): void {
  // #region signature
  app.useBodyParser('json', { limit: '1mb', verify: checkSignature });
  // #endregion
}

function rewriteOldUrls(request: IncomingMessage, _response: unknown, next: () => void): void {
  request.url = request.url!.replace(/^\/lights/, '/lamps');
  next();
}

export function serveOldUrls(app: NestExpressApplication): void {
  // #region rewrite
  app.use(rewriteOldUrls);
  app.useBodyParser('json');
  // #endregion
}

// #region filter
@Catch()
export class TracingFilter implements ExceptionFilter {
  catch(exception: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    const problem = { ...toProblem(exception), traceId: http.getRequest().headers['x-trace-id'] };
    http.getResponse().status(problem.status).type('application/problem+json').send(problem);
  }
}
// #endregion

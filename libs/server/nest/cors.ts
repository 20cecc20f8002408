import { callbackify, promisify } from 'node:util';
import type { HttpRequest } from './http.js';
import type { Platform } from './platform.js';
import { wrapMethod } from './wrap-method.js';

type Callback = (error: Error | null, options: object) => void;
type Delegate = (request: HttpRequest, callback: Callback) => unknown;
type CorsOptions = { delegator?: Delegate } | Delegate | undefined;

const PASS_ON = { preflightContinue: true, strictPreflight: false };

/** Each adapter takes options, or a function of the request in one of several forms. */
function optionsPerRequest(platform: Platform, given: CorsOptions): (request: HttpRequest) => Promise<object> {
  const makesDelegate = platform.isFastify && typeof given === 'function' && given.length < 2;
  const options = makesDelegate ? (given as (instance: unknown) => CorsOptions)(platform.adapter.getInstance()) : given;
  const delegate = typeof options === 'function' ? options : options?.delegator;
  if (!delegate) return () => Promise.resolve(options ?? {});
  if (platform.isFastify && delegate.length < 2) return delegate as (request: HttpRequest) => Promise<object>;
  return promisify(delegate);
}

/** `enableCors()` answers every OPTIONS itself. This makes it pass on those that are Halyard's and no preflight. */
export function keepOptionsBesideCors(platform: Platform, isOurs: (request: HttpRequest) => boolean): void {
  const passesOn = (request: HttpRequest): boolean =>
    request.method === 'OPTIONS' && !request.headers['access-control-request-method'] && isOurs(request);

  wrapMethod(platform.adapter as { enableCors(options: CorsOptions): unknown }, 'enableCors', (enable) => (given) => {
    const optionsFor = optionsPerRequest(platform, given);
    const delegator: Delegate = callbackify(async (request: HttpRequest) => {
      const options = await optionsFor(request);
      return passesOn(request) ? { ...options, ...PASS_ON } : options;
    });
    return enable(platform.isFastify ? { ...(typeof given === 'object' && given), delegator } : delegator);
  });
}

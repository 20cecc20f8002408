import type { HttpRequest } from '../read/http.js';
import type { Platform } from './platform.js';
import { wrapMethod } from './wrap-method.js';

type PassesOn = (request: HttpRequest) => boolean;
type Middleware = (request: HttpRequest, response: unknown, next: (error?: unknown) => void) => void;
type Callback = (error: unknown, options?: object) => void;
type Delegate = (request: HttpRequest, callback: Callback) => unknown;
type PluginOptions = { delegator?: Delegate } | Delegate | undefined;

interface Adapter {
  use(...args: unknown[]): unknown;
  enableCors(options: PluginOptions): unknown;
  register(plugin: unknown, options: PluginOptions): unknown;
}

const isCorsMiddleware = (value: unknown): value is Middleware =>
  typeof value === 'function' && value.name === 'corsMiddleware';

const isCorsPlugin = (plugin: unknown): boolean =>
  typeof plugin === 'function' &&
  (Reflect.get(plugin, Symbol.for('plugin-meta')) as { name?: string } | undefined)?.name === '@fastify/cors';

/** Shown a GET, the `cors` package sets its headers and goes on. */
function passingMiddleware(cors: Middleware, passesOn: PassesOn): Middleware {
  return function corsMiddleware(request, response, next) {
    if (!passesOn(request)) return cors(request, response, next);
    request.method = 'GET';
    cors(request, response, (error) => {
      request.method = 'OPTIONS';
      next(error);
    });
  };
}

/** `@fastify/cors` takes options, a function of the request in two forms, or a function that gives one of these. */
function passingOptions(given: PluginOptions, fastify: unknown, passesOn: PassesOn): PluginOptions {
  const isFactory = typeof given === 'function' && given.length < 2;
  const options = (isFactory ? (given as (instance: unknown) => PluginOptions)(fastify) : given) ?? {};
  const delegate = typeof options === 'function' ? options : options.delegator;

  const delegator: Delegate = (request, callback) => {
    const done: Callback = (error, chosen) =>
      callback(error, passesOn(request) ? { ...chosen, preflightContinue: true, strictPreflight: false } : chosen);
    if (!delegate) done(null, options);
    else if (delegate.length === 2) delegate(request, done);
    else (delegate(request, done) as Promise<object>).then((chosen) => done(null, chosen), callback);
  };
  return { ...(typeof options === 'object' && options), delegator };
}

/** CORS answers every OPTIONS itself. This makes it pass on those that are Halyard's and no preflight. */
export function keepOptionsBesideCors(platform: Platform, isOurs: (request: HttpRequest) => boolean): void {
  const adapter = platform.adapter as unknown as Adapter;
  const passesOn: PassesOn = (request) =>
    request.method === 'OPTIONS' && !request.headers['access-control-request-method'] && isOurs(request);

  // On Express, `enableCors()` comes through here too.
  wrapMethod(
    adapter,
    'use',
    (use) =>
      (...args) =>
        use(...args.map((arg) => (isCorsMiddleware(arg) ? passingMiddleware(arg, passesOn) : arg))),
  );
  if (!platform.isFastify) return;

  const passing = (given: PluginOptions): PluginOptions =>
    passingOptions(given, platform.adapter.getInstance(), passesOn);
  wrapMethod(adapter, 'enableCors', (enable) => (given) => enable(passing(given)));
  wrapMethod(
    adapter,
    'register',
    (register) => (plugin, given) => register(plugin, isCorsPlugin(plugin) ? passing(given) : given),
  );
}

// `AuthGuard('jwt')` gives a class with a random name, and keeps "jwt" in a closure. The one place where it shows is
// the guard's call to Passport, so start-up lets a stand-in guard get as far as that call, and no further.
import type { CanActivate } from '@nestjs/common';
import { classOf, lineageOf, type Class } from '../../../schema/index.js';
import type { Application } from './application.js';
import { isRandomName } from './random-names.js';

interface Passport {
  authenticate(strategies: unknown): unknown;
  _strategy?(name: string): { name?: string } | undefined;
}

interface Strategies {
  /** The argument of `AuthGuard`. */
  names: string | string[] | undefined;
  /** It reads a name and a password from the body. */
  isLogin: boolean;
}

const learned = new WeakMap<Class, Strategies>();

const isAuthGuardClass = ({ name, prototype }: Class): boolean =>
  isRandomName(name) &&
  ['canActivate', 'getAuthenticateOptions', 'handleRequest', 'logIn', 'getRequest'].every((method) =>
    Object.hasOwn(prototype as object, method),
  );

function classesOfGuard(guard: object): Class[] {
  const type = classOf(guard);
  return type ? lineageOf(type) : [];
}

/** The class that `AuthGuard()` made, if the guard is of that class or extends it. */
export const authGuardClassOf = (guard: CanActivate): Class | undefined =>
  classesOfGuard(guard).findLast(isAuthGuardClass);

/** Undefined for another guard, and where no provider shows the way to Passport. */
export function strategiesOf(guard: CanActivate): Strategies | undefined {
  const type = authGuardClassOf(guard);
  return type && learned.get(type);
}

/** Passport's guard reads no metadata, unless a subclass makes it. */
export function isUnchangedAuthGuard(guard: CanActivate): boolean {
  const lineage = classesOfGuard(guard);
  const index = lineage.findLastIndex(isAuthGuardClass);
  return (
    index >= 0 && lineage.slice(0, index).every(({ prototype }) => Reflect.ownKeys(prototype as object).length === 1)
  );
}

/** Each provider that extends `PassportStrategy` has it. */
function passportOf({ container }: Application): Passport | undefined {
  type Strategy = { getPassportInstance?: () => Passport };
  for (const { providers } of container.getModules().values()) {
    for (const { metatype, instance } of providers.values()) {
      const { getPassportInstance } = (metatype?.prototype ?? {}) as Strategy;
      if (getPassportInstance) return getPassportInstance.call(instance);
    }
  }
  return undefined;
}

async function learnFrom(type: Class, passport: Passport): Promise<void> {
  const own = Object.getOwnPropertyDescriptor(passport, 'authenticate');
  const restore = (): unknown =>
    own ? Object.defineProperty(passport, 'authenticate', own) : Reflect.deleteProperty(passport, 'authenticate');
  function record(argument: unknown): never {
    restore();
    const names = argument as Strategies['names'];
    const isLogin = [names ?? []].flat().some((name) => passport._strategy?.(name)?.name === 'local');
    learned.set(type, { names, isLogin });
    throw new Error('No strategy is to run.');
  }
  // Should the guard use another Passport after all, the first touch of this request ends the call.
  const { proxy: request, revoke } = Proxy.revocable({}, {});
  revoke();
  const standIn = {
    options: {},
    getAuthenticateOptions: (): void => undefined,
    getRequest: (): object => request,
    // The guard calls Passport in the same tick as this, so no real request can meet the replacement.
    getResponse(): object {
      passport.authenticate = record;
      return request;
    },
  };
  try {
    await (type.prototype as CanActivate).canActivate.call(standIn, request as never);
  } catch {
    // It always ends so. A guard of which nothing was learned is named without its strategy.
  } finally {
    if (passport.authenticate === record) restore();
  }
}

/** Learns the strategies of those among the guards that are Passport's. */
export async function learnStrategies(application: Application, guards: CanActivate[]): Promise<void> {
  const types = new Set([...new Set(guards)].flatMap((guard) => authGuardClassOf(guard) ?? []));
  const passport = types.size > 0 && passportOf(application);
  if (passport) for (const type of types) if (!learned.has(type)) await learnFrom(type, passport);
}

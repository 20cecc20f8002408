import { inspect } from 'node:util';
import type { CanActivate } from '@nestjs/common';
import { classOf, type Class } from '../../../schema/index.js';
import { authGuardClassOf, strategiesOf } from './passport.js';
import { isRandomName } from './random-names.js';

const hasName = ({ name }: Class): boolean => name !== '' && !isRandomName(name);

function mixinNameOf(type: Class): string {
  const [, written] = /^class\s+(?!extends\b)([\w$]+)/.exec(Function.prototype.toString.call(type)) ?? [];
  const parent = Object.getPrototypeOf(type) as Class;
  return written ? `the mixin ${written}` : hasName(parent) ? `a mixin of ${parent.name}` : 'a mixin with no name';
}

function authGuardNameOf(guard: CanActivate): string {
  const strategies = strategiesOf(guard);
  if (!strategies) return 'AuthGuard(…)';
  const { names } = strategies;
  if (Array.isArray(names)) return `AuthGuard([${names.map((name) => inspect(name)).join(', ')}])`;
  return `AuthGuard(${names === undefined ? '' : inspect(names)})`;
}

/** What a message calls a guard: where it can, what the application wrote. */
export function guardNameOf(guard: CanActivate): string {
  const type = classOf(guard);
  if (!type) return 'a guard that is a plain object';
  if (hasName(type)) return type.name;
  return type === authGuardClassOf(guard) ? authGuardNameOf(guard) : mixinNameOf(type);
}

export const guardNamesOf = (guards: CanActivate[]): string[] => [...new Set(guards.map(guardNameOf))];

/** How to get a guard into `linkGuards`, which goes by class. It has no full stop, so that a sentence can go on. */
export function howToList(guard: CanActivate): string {
  const type = classOf(guard);
  if (!type) return 'Make the guard a class, and add that to linkGuards';
  // `AuthGuard` gives the same class for the same argument. Other functions make a new one at each call.
  if (hasName(type) || type === authGuardClassOf(guard)) return `Add ${guardNameOf(guard)} to linkGuards`;
  return "Keep the mixin's class in a constant, and give that to both @UseGuards and linkGuards";
}

import type { Class } from '../../schema/index.js';
import { declareOnHandler } from '../api/declarations.js';
import type {
  ActionOptions,
  CollectionOptions,
  ResultType,
  ReturnsOptions,
  SelfOptions,
  UnlinkedOptions,
} from '../api/decorator-options.js';
import type { Untyped } from '../api/policy.js';
import { currentParameter } from '../nest/patch/current.js';

/** Marks the GET route that gives one resource. Its `allow` guards every route of an item. */
export function Self<T = Untyped, User = Untyped, Request = Untyped>(
  options: SelfOptions<T, User, Request> = {},
): MethodDecorator {
  return declareOnHandler('self', options);
}

/** Marks the GET route that lists the resources. */
export function Collection(options: CollectionOptions = {}): MethodDecorator {
  return declareOnHandler('collection', options);
}

/** Refines a link or an action, and gives it a policy. */
export function Action<T = Untyped, User = Untyped, Request = Untyped>(
  options: ActionOptions<T, User, Request> = {},
): MethodDecorator {
  return declareOnHandler('action', options);
}

/** Says what a handler returns: a class, an array of one, `'nothing'`, or `'raw'` for a result that goes out as it is. */
export function Returns<T = Untyped>(
  type: Class<T> | [Class<T>] | 'raw' | 'nothing',
  options: ReturnsOptions<T> = {},
): MethodDecorator {
  return declareOnHandler('returns', { type: type as ResultType, options });
}

/** Hides the link to a route. The route still answers, and its policy still holds. */
export function Unlinked<T = Untyped, User = Untyped, Request = Untyped>(
  options: UnlinkedOptions<T, User, Request> = {},
): MethodDecorator {
  return declareOnHandler('unlinked', options);
}

/** The resource that an item action acts on, as self's handler returned it. */
export function Current(): ParameterDecorator {
  return currentParameter();
}

import 'reflect-metadata';
import type { Class } from '../../schema/index.js';
import type {
  ActionOptions,
  CollectionOptions,
  HalOptions,
  ResultType,
  ReturnsOptions,
  SelfOptions,
  UnlinkedOptions,
} from './decorator-options.js';

interface ClassDeclarations {
  /** `given` tells `@Hal()` from `@Hal(undefined)`, which an import cycle makes. */
  hal: { dto: Class | undefined; given: boolean; options: HalOptions };
  schemaName: string;
  term: string;
}

export interface HandlerDeclarations {
  self?: SelfOptions;
  collection?: CollectionOptions;
  action?: ActionOptions;
  returns?: { type: ResultType; options: ReturnsOptions };
  unlinked?: UnlinkedOptions;
}

const ON_HANDLER = 'halyard:handler';

export function declareOnClass<K extends keyof ClassDeclarations>(
  kind: K,
  value: ClassDeclarations[K],
): ClassDecorator {
  return (target) => Reflect.defineMetadata(`halyard:${kind}`, value, target);
}

export function declaredOnClass<K extends keyof ClassDeclarations>(
  target: Class,
  kind: K,
): ClassDeclarations[K] | undefined {
  // A subclass has a schema of its own, so it does not inherit the name.
  const read = kind === 'schemaName' ? Reflect.getOwnMetadata : Reflect.getMetadata;
  return read(`halyard:${kind}`, target) as ClassDeclarations[K] | undefined;
}

/** Kept on the prototype, not the function, so that a decorator which wraps the method loses no policy. */
export function declareOnHandler<K extends keyof HandlerDeclarations>(
  kind: K,
  value: HandlerDeclarations[K],
): MethodDecorator {
  return (prototype, name) => {
    const own = Reflect.getOwnMetadata(ON_HANDLER, prototype, name) as HandlerDeclarations | undefined;
    const inherited = declaredOnHandler(Object.getPrototypeOf(prototype.constructor) as Class, name);
    if (own && own[kind] !== inherited[kind]) {
      const decorator = `@${kind[0].toUpperCase()}${kind.slice(1)}`;
      throw new Error(
        `${prototype.constructor.name}.${String(name)}: ${decorator} stands twice. Merge the two into one.`,
      );
    }
    Reflect.defineMetadata(ON_HANDLER, { ...(own ?? inherited), [kind]: value }, prototype, name);
  };
}

/** A handler's own declarations, over those of the one that it overrides. */
export function declaredOnHandler({ prototype }: Class, name: string | symbol): HandlerDeclarations {
  return ((prototype && Reflect.getMetadata(ON_HANDLER, prototype as object, name)) ?? {}) as HandlerDeclarations;
}

export const hasOwnDeclarations = (controller: Class, name: string): boolean =>
  Reflect.hasOwnMetadata(ON_HANDLER, controller.prototype as object, name);

import 'reflect-metadata';
import type { Class } from '../../schema/index.js';
import type { ActionOptions, CollectionOptions, HalOptions, ResultType, SelfOptions } from './decorator-options.js';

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
  returns?: { type: ResultType };
  unlinked?: true;
}

const HANDLER_KEYS = ['self', 'collection', 'action', 'returns', 'unlinked'] as const;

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
    if (Reflect.hasOwnMetadata(`halyard:${kind}`, prototype, name)) {
      const decorator = `@${kind[0].toUpperCase()}${kind.slice(1)}`;
      throw new Error(
        `${prototype.constructor.name}.${String(name)}: ${decorator} stands twice. Merge the two into one.`,
      );
    }
    Reflect.defineMetadata(`halyard:${kind}`, value, prototype, name);
  };
}

export const hasOwnDeclarations = (controller: Class, name: string): boolean =>
  HANDLER_KEYS.some((kind) => Reflect.hasOwnMetadata(`halyard:${kind}`, controller.prototype as object, name));

export function declaredOnHandler(controller: Class, name: string): HandlerDeclarations {
  const declarations: Record<string, unknown> = {};
  for (const kind of HANDLER_KEYS) {
    const value: unknown = Reflect.getMetadata(`halyard:${kind}`, controller.prototype as object, name);
    if (value !== undefined) declarations[kind] = value;
  }
  return declarations;
}

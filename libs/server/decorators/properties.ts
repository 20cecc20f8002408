import { recordFact, type Class } from '../../schema/index.js';
import { declareOnClass } from '../api/declarations.js';
import type { EmbeddedOptions, RelatedOptions, RevisionOptions } from '../api/decorator-options.js';

/** A class given in place of `() => Class` would throw when called. It becomes no class, which start-up reports. */
function lazy<T>(target: () => T): () => T {
  const isThunk = typeof target === 'function' && !/^class\b/.test(Function.prototype.toString.call(target));
  return isThunk ? target : () => undefined as T;
}

/** The property holds the key, or keys, of another resource: a link on a resource, a form's choices on a body. */
export function Related(rel: string, target: () => Class, options: RelatedOptions = {}): PropertyDecorator {
  return recordFact('related', { ...options, rel, target: lazy(target) });
}

/** The property holds a loaded resource, or an array of them, which goes under `_embedded`. */
export function Embedded(target: () => Class | [Class], options: EmbeddedOptions = {}): PropertyDecorator {
  return recordFact('embedded', { ...options, target: lazy(target) });
}

/** The property changes with every write: the source of the `ETag`'s state part. */
export function Revision(options: RevisionOptions = {}): PropertyDecorator {
  return recordFact('revision', options);
}

/** The property is the source of `Last-Modified`. */
export function LastModified(): PropertyDecorator {
  return recordFact('lastModified', true);
}

/** A hint for drawing the property in a form. */
export function Widget(name: string, options?: Record<string, unknown>): PropertyDecorator {
  return recordFact('widget', { widget: name, options });
}

/** The meaning of a class or a property, for JSON-LD. */
export function Term(iri: string): ClassDecorator & PropertyDecorator {
  return (target: object, property?: string | symbol): void => {
    if (property === undefined) declareOnClass('term', iri)(target as Class);
    else recordFact('term', iri)(target, property);
  };
}

/** The file name of a class's schema, where the default collides or must outlive a rename. */
export function SchemaName(name: string): ClassDecorator {
  return declareOnClass('schemaName', name);
}

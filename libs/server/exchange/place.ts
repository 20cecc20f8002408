import { isThenable } from '../../wire/index.js';
import type { Address, Step } from '../model/address.js';
import { encodeParameter } from '../model/path.js';
import type { Caller } from './exchange.js';

/** An address filled in for one resource. */
export interface Place {
  /** The path up to its last filled parameter. */
  stem: string;
  params: Record<string, string>;
}

/** A key as text. An ObjectId or a Decimal says what it is by `toJSON` or `toString`. */
export function keyText(value: unknown, caller: Caller): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? `${value}` : undefined;
  if (typeof value === 'bigint' || typeof value === 'boolean') return `${value}`;
  if (typeof value !== 'object' || value === null) return undefined;
  if (isThenable(value)) {
    value.then(undefined, () => undefined);
    throw caller.mistake(
      'a property that goes into a URL gave a promise.',
      'Let its @Transform or getter be synchronous.',
    );
  }
  const { toJSON, toString } = value as { toJSON?: () => unknown; toString?: () => string };
  const json = typeof toJSON === 'function' ? toJSON.call(value) : value;
  if (typeof json !== 'object' || json === null) return keyText(json, caller);
  if (typeof toString === 'function' && toString !== Object.prototype.toString && !Array.isArray(value))
    return toString.call(value);
  throw caller.mistake(
    'a property that goes into a URL holds an object or an array, not a key.',
    'Use @Embedded for a loaded resource, and @IsArray() for several keys.',
  );
}

function valueOf({ source }: Step, resource: object | undefined, key: unknown, caller: Caller): string | undefined {
  if (source.from === 'resource') return keyText(source.field.read(resource!), caller);
  if (source.from === 'key') return keyText(key, caller);
  const value = caller.request.params[source.name];
  return Array.isArray(value) ? value.join('/') : value;
}

/** Undefined where a value is missing, or is one that no URL can hold. */
export function locate(
  { steps }: Address,
  resource: object | undefined,
  caller: Caller,
  key?: unknown,
): Place | undefined {
  const params: Record<string, string> = {};
  let stem = '';
  for (const step of steps) {
    const value = valueOf(step, resource, key, caller);
    const encoded = value === undefined ? undefined : encodeParameter(value, step.wildcard);
    if (encoded === undefined) return undefined;
    params[step.name] = value!;
    stem += step.before + encoded;
  }
  return { stem, params };
}

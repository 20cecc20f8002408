import { isThenable } from '../../wire/index.js';
import type { Address, AddressParameter } from '../model/model.js';
import { encodeParameter } from '../model/routes/path.js';
import type { Exchange } from './exchange.js';

/** An address filled in for one resource. */
export interface Place {
  /** The path up to its last filled parameter. */
  head: string;
  params: Record<string, string>;
}

/** A key as text. An ObjectId or a Decimal says what it is by `toJSON` or `toString`. */
export function keyText(value: unknown, exchange: Exchange): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? `${value}` : undefined;
  if (typeof value === 'bigint' || typeof value === 'boolean') return `${value}`;
  if (typeof value !== 'object' || value === null) return undefined;
  if (isThenable(value)) {
    value.then(undefined, () => undefined);
    throw exchange.mistake(
      'a property that goes into a URL gave a promise.',
      'Let its @Transform or getter be synchronous.',
    );
  }
  const { toJSON, toString } = value as { toJSON?: () => unknown; toString?: () => string };
  const json = typeof toJSON === 'function' ? toJSON.call(value) : value;
  if (typeof json !== 'object' || json === null) return keyText(json, exchange);
  if (typeof toString === 'function' && toString !== Object.prototype.toString && !Array.isArray(value))
    return toString.call(value);
  throw exchange.mistake(
    'a property that goes into a URL holds an object or an array, not a key.',
    'Use @Embedded for a loaded resource, and @IsArray() for several keys.',
  );
}

function valueOf(
  { source }: AddressParameter,
  resource: object | undefined,
  key: unknown,
  exchange: Exchange,
): string | undefined {
  if (source.from === 'resource') return keyText(source.field.read(resource!), exchange);
  if (source.from === 'key') return keyText(key, exchange);
  const value = exchange.request.params[source.name];
  return Array.isArray(value) ? value.join('/') : value;
}

/** Undefined where a value is missing, or is one that no URL can hold. */
export function locate(
  { parameters }: Address,
  resource: object | undefined,
  exchange: Exchange,
  key?: unknown,
): Place | undefined {
  const params: Record<string, string> = {};
  let head = '';
  for (const parameter of parameters) {
    const value = valueOf(parameter, resource, key, exchange);
    const encoded = value === undefined ? undefined : encodeParameter(value, parameter.wildcard);
    if (encoded === undefined) return undefined;
    params[parameter.name] = value!;
    head += parameter.before + encoded;
  }
  return { head, params };
}

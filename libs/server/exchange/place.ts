import type { Address, AddressParameter, Source } from '../model/model.js';
import { encodeParameter } from '../model/routes/path.js';
import type { Exchange } from './exchange.js';
import { keyText } from './keys.js';

/** An address filled in for one resource. Most are only ever written, so the rest is worked out when it is asked for. */
export class Place {
  private knownParams: Record<string, string> | undefined = undefined;

  constructor(
    private readonly parameters: readonly AddressParameter[],
    /** The parameters as text. One alone needs no list. */
    private readonly values: string | readonly string[],
    /** The path from its first filled parameter to its last, encoded. */
    readonly filled: string,
  ) {}

  /** The path up to its last filled parameter. */
  get head(): string {
    return leadOf(this.parameters) + this.filled;
  }

  get params(): Record<string, string> {
    if (this.knownParams) return this.knownParams;
    const { parameters, values } = this;
    const params: Record<string, string> = {};
    for (let index = 0; index < parameters.length; index++)
      params[parameters[index].name] = typeof values === 'string' ? values : values[index];
    return (this.knownParams = params);
  }
}

/** What a gate needs to know of a link's target. */
export type Destination = Pick<Place, 'head' | 'params'>;

/** The fixed text before an address's first filled parameter. */
export const leadOf = (parameters: readonly AddressParameter[]): string => parameters[0]?.before ?? '';

function valueOf(source: Source, resource: object | undefined, key: unknown, exchange: Exchange): unknown {
  if (source.from === 'resource') return source.field.read(resource!);
  if (source.from === 'key') return key;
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
  const values: string[] | undefined = parameters.length === 1 ? undefined : [];
  let text = '';
  let filled = '';
  for (let index = 0; index < parameters.length; index++) {
    const { source, before, wildcard } = parameters[index];
    const value = valueOf(source, resource, key, exchange);
    const known = keyText(value, 'field' in source ? source.field : undefined, exchange);
    if (known === undefined) return undefined;
    const encoded = Number.isSafeInteger(value) ? known : encodeParameter(known, wildcard);
    if (encoded === undefined) return undefined;
    values?.push(known);
    text = known;
    filled = index === 0 ? encoded : filled + before + encoded;
  }
  return new Place(parameters, values ?? text, filled);
}

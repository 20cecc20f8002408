import { copyOf, inputPlaceOf, onlySent, SchemaWalk, type Doubt } from '../../schema/index.js';
import { isRecord, memberOf, memoized } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { warnOnce } from '../exchange/log-once.js';
import { placeOf } from '../model/inputs/patch.js';
import type { Input } from '../model/inputs/types.js';
import type { Route } from '../model/model.js';

/** A plain client gets what it got before `@Hal`. */
export const changesOnlyWhatWasSent = ({ route, mediaType }: RouteExchange): boolean =>
  route.body?.patch !== undefined && mediaType !== undefined;

const sentIn = memoized(({ request }: RouteExchange): unknown => copyOf(request.body ?? {}));

/** Pipes and validation change the body in place, so it is copied before them. */
export function noteWhatWasSent(exchange: RouteExchange): void {
  if (changesOnlyWhatWasSent(exchange)) sentIn(exchange);
}

const DOUBTS = {
  dropped: 'is dropped as a default',
  kept: 'is kept, since it may be a sent one under another name',
};

const doubtLoggerOf =
  (route: Route): Doubt =>
  (name, outcome) =>
    warnOnce(
      route,
      `${route.name}: a pipe has added the member ${JSON.stringify(name)}, which ${DOUBTS[outcome]}. ` +
        'Say what clients may send, with a class or @Action({ body }): then a pipe may add any other member.',
      DOUBTS[outcome],
    );

/** An argument as the handler gets it. On a PATCH that is without `undefined`, and without the resource's defaults. */
export function asHandled(value: unknown, input: Input, exchange: RouteExchange): unknown {
  if (!changesOnlyWhatWasSent(exchange)) return value;
  const { route } = exchange;
  const { key, dto, list, standardSchema, hasUnknownPipe } = input;
  const root = route.body!.patch!;
  const sent = key === undefined ? sentIn(exchange) : memberOf(sentIn(exchange), key);
  // A pipe makes an object of its class out of nothing, and the handler counts on that.
  const isObjectOfClass = dto !== undefined && !list && isRecord(value);
  if (sent === undefined && !isObjectOfClass) return root.losesDefault(root.member(key!)) ? undefined : value;

  const schema = new SchemaWalk(route.body!.schema.schema);
  return onlySent(value, {
    place: placeOf(input, root),
    sent: sent ?? {},
    schema: key === undefined ? schema : schema.property(key),
    isRewritten: hasUnknownPipe || standardSchema !== undefined,
    standard: standardSchema && !list ? [inputPlaceOf(standardSchema) ?? []].flat() : [],
    onDoubt: doubtLoggerOf(route),
  });
}

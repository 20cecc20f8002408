import { AsyncResource } from 'node:async_hooks';
import { Logger } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { concatMap, filter, map } from 'rxjs/operators';
import { unwrapped } from '../../schema/index.js';
import { isObject, isRecord } from '../../wire/index.js';
import type { Exchange, RouteExchange } from '../exchange/exchange.js';
import { forgetLoads } from '../exchange/loads.js';
import { locate } from '../exchange/place.js';
import { mayHave, subjectOf } from '../policy/conditions.js';
import { hasKey } from '../policy/resource-check.js';
import { exchangeFor, renderApart } from './apart.js';

const logger = new Logger('ExceptionsHandler');
const DROPPED = Symbol('dropped');

/** An event whose `data` is text, such as a heartbeat, holds no resource. */
const holdsResource = (event: unknown): event is { data: object } => isRecord(event) && isObject(event.data);

/** Takes a step for each event's resource, in order. An event comes in its sender's asynchronous context, not the subscriber's. */
function forEachResource(
  events: Observable<unknown>,
  exchange: RouteExchange,
  step: (data: object, apart: Exchange) => Promise<unknown>,
): Observable<unknown> {
  const { api, request, route } = exchange;
  async function take(event: unknown): Promise<unknown> {
    if (!holdsResource(event)) return event;
    const apart = Object.assign(exchangeFor(api, request), { route });
    try {
      const run = (): Promise<unknown> => step(event.data, apart);
      const data = await (exchange.scope ? exchange.scope.runInAsyncScope(run) : run());
      return data === undefined ? DROPPED : data === event.data ? event : { ...event, data };
    } catch (error) {
      logger.error(error);
      // Nest 11 sends the message to the subscriber.
      throw new Error('Internal server error', { cause: error });
    }
  }
  return events.pipe(
    concatMap(take),
    filter((event) => event !== DROPPED),
  );
}

/** Inside the application's interceptors, whose copies may lack what `allow` goes by. */
export function insideEvents(events: Observable<unknown>, exchange: RouteExchange): Observable<unknown> {
  const { events: document, isIntercepted } = exchange.route;
  const self = document!.self;
  exchange.scope = new AsyncResource('halyard.events');
  if (!isIntercepted || !self) return events;
  return forEachResource(events, exchange, async (data, apart) => {
    const resource = unwrapped(data);
    // An interceptor may yet make a resource of it.
    if (!hasKey(document!, resource)) return data;
    forgetLoads(apart.request);
    return (await mayHave(self.target, subjectOf(resource, locate(self.address, resource, apart)), apart))
      ? data
      : undefined;
  });
}

/** An interceptor that puts every result in an envelope does so with each event. */
function eventOutOfEnvelope(given: unknown, { route, request }: RouteExchange): unknown {
  if (!route.unwrap || !route.isIntercepted || (holdsResource(given) && hasKey(route.events!, unwrapped(given.data))))
    return given;
  const inner: unknown = isRecord(given) ? route.unwrap(given, request.query) : undefined;
  return isRecord(inner) && 'data' in inner ? inner : given;
}

export const renderedEvents = (events: Observable<unknown>, exchange: RouteExchange): Observable<unknown> =>
  forEachResource(events.pipe(map((given) => eventOutOfEnvelope(given, exchange))), exchange, (data, apart) =>
    renderApart(exchange.route.events!, data, apart),
  );

import { NotAcceptableException } from '@nestjs/common';
import { parse } from 'content-type';
import { SchemaWalk } from '../../../schema/index.js';
import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { invalid } from '../../exchange/problem.js';
import type { Route } from '../../model/model.js';
import { rawQueryOf } from '../../nest/read/request-url.js';

/** The specification allows `profile`, which a server may ignore, and `ext`, of which Halyard supports none. */
export const hasOnlyKnownParameters = (parameters: Record<string, string | undefined>): boolean =>
  Object.entries(parameters).every(([name, value]) => name === 'profile' || (name === 'ext' && value === ''));

function isAcceptable(accept: string): boolean {
  const ranges = (accept.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((range) => parse(range.trim()));
  const named = ranges.filter(({ type }) => type.toLowerCase() === MEDIA_TYPES.jsonApi);
  return (
    named.length === 0 || named.some(({ parameters: { q: _weight, ...others } }) => hasOnlyKnownParameters(others))
  );
}

export const INCLUDE = 'include';

/** The specification's own query parameters must be honoured or refused, never ignored. */
function isUnsupported(parameter: string, route: Route | undefined): boolean {
  const [family] = parameter.split('[', 1);
  if (!/^(include|fields|sort|page|filter)$/.test(family)) return false;
  if (parameter === INCLUDE && route?.embeddable.length) return false;
  const takesAnyQuery = route?.parameters.some(
    ({ kind, key }) => kind === 'request' || (kind === 'query' && !key && (!route.query || route.query.isOnlyEmbed)),
  );
  if (takesAnyQuery && family !== 'include' && family !== 'fields') return false;
  const query = new SchemaWalk(route?.query?.schema.schema ?? {});
  return !query.propertyNames.has(parameter) && !query.property(family).types.has('object');
}

export function checkRequest(exchange: Exchange): void {
  const { request, route } = exchange;
  if (!isAcceptable(request.headers.accept ?? '')) {
    throw new NotAcceptableException(
      `${MEDIA_TYPES.jsonApi} takes no parameter but profile, and no extension is supported.`,
    );
  }
  const unsupported = [...new Set(new URLSearchParams(rawQueryOf(request)).keys())].filter((name) =>
    isUnsupported(name, route),
  );
  if (unsupported.length === 0) return;
  throw invalid(
    exchange,
    'query',
    unsupported.map((parameter) => ({ parameter, rule: 'unsupported', detail: `${parameter} is not supported here` })),
  );
}

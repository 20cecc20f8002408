import { NotAcceptableException, UnsupportedMediaTypeException } from '@nestjs/common';
import { parse } from 'content-type';
import { SchemaWalk } from '../../../schema/index.js';
import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { ContentType } from '../../exchange/intake.js';
import { invalid } from '../../exchange/problem.js';
import type { Route } from '../../model/model.js';
import { rawQueryOf } from '../../nest/read/request-url.js';
import { MEMBER_NAME } from './member-names.js';

const NO_PARAMETERS = `${MEDIA_TYPES.jsonApi} takes no parameter but profile, and no extension is supported.`;

/** The specification allows `profile`, which a server may ignore, and `ext`, of which Halyard supports none. */
const hasOnlyKnownParameters = (parameters: Record<string, string | undefined>): boolean =>
  Object.entries(parameters).every(([name, value]) => name === 'profile' || (name === 'ext' && value === ''));

function isAcceptable(accept: string): boolean {
  const ranges = (accept.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((range) => parse(range.trim()));
  const named = ranges.filter(({ type }) => type.toLowerCase() === MEDIA_TYPES.jsonApi);
  return (
    named.length === 0 || named.some(({ parameters: { q: _weight, ...others } }) => hasOnlyKnownParameters(others))
  );
}

export function checkContentType({ type, parameters }: ContentType): void {
  if (type === MEDIA_TYPES.jsonApi && !hasOnlyKnownParameters(parameters))
    throw new UnsupportedMediaTypeException(NO_PARAMETERS);
}

export const INCLUDE = 'include';

/** The specification keeps lowercase names for itself and forbids some others. Those are honoured or refused, never ignored. */
function isUnsupported(parameter: string, route: Route | undefined): boolean {
  const [family] = parameter.split('[', 1);
  if (MEMBER_NAME.test(family) && /[^a-z]/.test(family)) return false;
  if (parameter === INCLUDE && route?.embeddable.length) return false;
  const isSpecified = /^(include|fields|sort|page|filter)$/.test(family);
  const query = new SchemaWalk(route?.query?.schema.schema ?? {});
  const namesNothing = query.propertyNames.size === 0 || route?.query?.isOnlyEmbed;
  const takesAnyQuery = route?.parameters.some(
    ({ kind, key }) =>
      kind === 'request' || (kind === 'query' && !key && namesNothing) || (kind === 'custom' && !isSpecified),
  );
  if (takesAnyQuery && family !== 'include' && family !== 'fields') return false;
  if (query.propertyNames.has(parameter) || (!isSpecified && query.propertyNames.has(family))) return false;
  const { types } = query.property(family);
  if (types.has('object') || (types.has('array') && /^\w+\[\d*\]$/.test(parameter))) return false;
  // A query that is a record describes every name.
  return isSpecified || types.size === 0;
}

export function checkRequest(exchange: Exchange): void {
  const { request, route } = exchange;
  if (!isAcceptable(request.headers.accept ?? '')) throw new NotAcceptableException(NO_PARAMETERS);
  // What a middleware has taken out of the query, it has read.
  const isLeft = (name: string): boolean =>
    name === INCLUDE || [name, name.split('[', 1)[0]].some((each) => each in request.query);
  const unsupported = [...new Set(new URLSearchParams(rawQueryOf(request)).keys())].filter(
    (name) => isUnsupported(name, route) && isLeft(name),
  );
  if (unsupported.length === 0) return;
  throw invalid(
    exchange,
    'query',
    unsupported.map((parameter) => ({ parameter, rule: 'unsupported', detail: `${parameter} is not supported here` })),
  );
}

import { getOrAdd, withArgs, type Violation } from '../../wire/index.js';
import type { RouteExchange, Wanted } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import { EMBED, MOST_EMBED_LEVELS } from '../model/documents/embeddable.js';
import type { Route } from '../model/model.js';
import { override } from '../nest/read/http.js';

function unknownName(path: string, parameter: string, { embeddable }: Route): Violation {
  const shown = JSON.stringify(path.slice(0, 100));
  const detail =
    path.split('.').length > MOST_EMBED_LEVELS
      ? `${shown} is more than ${MOST_EMBED_LEVELS} deep`
      : `${shown} cannot be embedded`;
  return {
    parameter,
    rule: 'enum',
    ...withArgs([embeddable]),
    detail: `${detail}. Name any of: ${embeddable.join(', ')}`,
  };
}

function add(wanted: Wanted, path: string): void {
  let level = wanted;
  for (const rel of path.split('.')) level = getOrAdd(level, rel, (): Wanted => new Map());
}

/** Reads what the client wants embedded, and takes it out of the query that the application's pipes will see. */
export function takeWanted(exchange: RouteExchange, alias: string | undefined): void {
  const { route, request } = exchange;
  const { query } = request;
  const isOurs = (name: string): boolean => name === EMBED || !route.query!.variables.some((own) => own.name === name);
  const names = [EMBED, alias ?? []].flat().filter((name) => query[name] !== undefined && isOurs(name));
  if (names.length === 0) return;
  const wanted: Wanted = new Map();
  for (const name of names) {
    const texts = [query[name]].flat().map((text) => (typeof text === 'string' ? text : JSON.stringify(text)));
    const paths = [...new Set(texts.flatMap((text) => text.split(',')))].filter(Boolean);
    const unknown = paths.find((path) => !route.embeddable.includes(path));
    if (unknown !== undefined) throw invalid(exchange, 'query', [unknownName(unknown, name, route)]);
    for (const path of paths) add(wanted, path);
  }
  exchange.embed = wanted;
  override(request, { query: Object.fromEntries(Object.entries(query).filter(([name]) => !names.includes(name))) });
}

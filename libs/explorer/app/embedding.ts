import { useEffect, useState } from 'react';
import type { JsonSchema, Resource } from '../../client/index.js';
import { memberOf } from '../../client/internal.js';
import { client } from './exchange.js';
import type { Shape } from './shape.js';
import { useShape } from './shapes.js';
import { textOf } from './values.js';
import { isCollection } from './words.js';

const EMBED = 'embed';

export const embedsIn = (url: string): string[] =>
  new URL(url).searchParams
    .getAll(EMBED)
    .flatMap((paths) => paths.split(','))
    .filter(Boolean);

export function withEmbeds(href: string, paths: string[]): string {
  const url = new URL(href);
  if (paths.length) url.searchParams.set(EMBED, paths.join());
  else url.searchParams.delete(EMBED);
  return url.href.replaceAll('%2C', ',');
}

function pathsIn(parameter: Shape): string[] {
  const choices = parameter.choices ?? parameter.item().choices;
  if (choices) return choices.map(({ value }) => textOf(value));
  return /joined by commas: (.+)\.$/.exec(parameter.schema.description ?? '')?.[1].split(', ') ?? [];
}

async function embedInOptions(url: string, signal: AbortSignal): Promise<JsonSchema | string | undefined> {
  const response = await client.send({ method: 'OPTIONS', url }, { signal });
  const parameters = memberOf(memberOf(await response.json(), 'get'), 'parameters');
  const parameter = [parameters].flat().find((each) => memberOf(each, 'name') === EMBED);
  return memberOf(parameter, 'schema') as JsonSchema | string | undefined;
}

/** What `embed` may name here. An item's self link has no query, so where its schema has embedded rels, OPTIONS is asked. */
export function useEmbeddable(resource: Resource<unknown>, shape: Shape): string[] {
  const { base } = resource;
  const query = [...resource.links('search').filter(() => isCollection(resource)), ...resource.links('self')].find(
    (link) => link.query,
  )?.query;
  const mustAsk = !query && !isCollection(resource) && shape.property('_embedded').names.length > 0;
  const [offered, setOffered] = useState<JsonSchema | string>();
  useEffect(() => {
    if (!mustAsk) return;
    const leaving = new AbortController();
    embedInOptions(base, leaving.signal).then(setOffered, () => undefined);
    return () => leaving.abort();
  }, [mustAsk, base]);

  const described = useShape(query ?? offered, base);
  return described ? pathsIn(query ? described.property(EMBED) : described) : [];
}

/** The distinct resources that lie embedded at a path such as `project.lead`. */
export function embeddedAt(resources: Resource<unknown>[], path: string): Resource[] {
  const found = path
    .split('.')
    .reduce((all, rel) => all.flatMap((each) => each.embedded(rel)), resources as Resource[]);
  return [...new Map(found.map((each) => [each.can('self') ? each.url : each, each])).values()];
}

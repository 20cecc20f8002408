import { useMemo } from 'react';
import type { Link } from '../../../client/index.js';
import { variablesOf } from '../../../client/internal.js';
import type { Offer } from '../commands.js';
import { Shape } from '../shape.js';
import { useShape } from '../shapes.js';

/** A field for each variable of the template: as the query schema describes it, else as text. */
function variablesShape(link: Link, query: Shape, hidden: string[]): Shape {
  const isPageSize = (name: string): number => Number(/^(size|limit|page_?size|per_?page)$/i.test(name));
  const names = variablesOf(link)
    .filter((name) => !hidden.includes(name))
    .sort((a, b) => isPageSize(a) - isPageSize(b));
  const inPath = variablesOf({ ...link, href: link.href.replace(/\{[?&#/.;][^}]*\}/g, '') });
  const described = (name: string): Shape =>
    query.names.includes(name) ? query.property(name) : new Shape({ type: 'string' });
  const required = names.filter((name) => inPath.includes(name) || query.requires(name));
  return Shape.of(Object.fromEntries(names.map((name) => [name, described(name)])), required);
}

/** The shape of all that a link takes: its template's variables under `query`, and its `body`. Undefined while loading. */
export function useLinkShape({ resource, link }: Offer, hiddenVariables: string[]): Shape | undefined {
  const query = useShape(link.query, resource.base);
  const body = useShape(link.body, resource.base);
  return useMemo(() => {
    if (!query || !body) return undefined;
    const parts = {
      ...(link.templated && { query: variablesShape(link, query, hiddenVariables) }),
      ...(link.body && { body }),
    };
    return Shape.of(parts, Object.keys(parts));
  }, [link, query, body, hiddenVariables]);
}

import type { IncomingHttpHeaders } from 'node:http';

/** Node's headers as `fetch` takes them: one text for each name, and none of HTTP/2's pseudo-headers. */
export const flatHeaders = (headers: IncomingHttpHeaders): [name: string, value: string][] =>
  Object.entries(headers).flatMap(([name, value]): [string, string][] =>
    name.startsWith(':') || value === undefined ? [] : [[name, [value].flat().join(', ')]],
  );

import type { TableEntry } from '../model.js';

/** An agent reaches what links lead to, the root and the schemas. */
export const isOpenToAgents = (entry: TableEntry | undefined): boolean =>
  entry !== undefined &&
  (entry.route ? entry.route.linked : entry.isEndpoint === true && ['root', 'schema'].includes(entry.nest.handlerName));

import type { Api } from '../model/model.js';
import { ExpressLayers } from '../nest/patch/express-layers.js';
import { watchOnExpress } from './on-express.js';
import { watchOnFastify } from './on-fastify.js';
import { readQueriesOnExpress } from './query.js';

/** Sees to it that the application gets a body and a query before the handler does. Call this once the routes are bound. */
export function watchBodies(api: Api): void {
  const { parsing } = api.application.platform;
  if (!(parsing instanceof ExpressLayers)) return watchOnFastify(api, parsing);
  watchOnExpress(api, parsing);
  readQueriesOnExpress(api, parsing);
}

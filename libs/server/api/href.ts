import type { Class } from '../../schema/index.js';
import type { QueryParameters } from './page.js';

/** The names of a controller's methods. */
export type HandlerName<C> = { [K in keyof C]: C[K] extends (...args: never[]) => unknown ? K : never }[keyof C] &
  string;

export type PathParameters = Record<string, string | number | bigint>;

/** Builds the URL of a handler's route. */
export type Href = <C>(
  controller: Class<C>,
  handler: HandlerName<C>,
  params?: PathParameters,
  query?: QueryParameters,
) => string;

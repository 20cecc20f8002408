import { createContext, useContext } from 'react';
import type { Link, Resource } from '../../client/index.js';
import { methodOf, withheldIn, type Withheld } from '../../client/internal.js';
import type { Move } from './navigation.js';

/** A link together with the resource that offers it. */
export interface Offer {
  resource: Resource<unknown>;
  rel: string;
  link: Link;
}

/** What any part of the page can ask of the whole. */
export interface Commands {
  go: (url: string, move?: Move) => void;
  openForm: (offer: Offer) => void;
  askForToken: () => void;
}

export const CommandsContext = createContext<Commands | undefined>(undefined);
export const useCommands = (): Commands => useContext(CommandsContext)!;

export const offersOf = (resource: Resource<unknown>): Offer[] =>
  resource.rels.flatMap((rel) => resource.links(rel).map((link) => ({ resource, rel, link })));

/** The actions that are not on offer, but for which the server gives a reason. */
export const withheldOf = (resource: Resource<unknown>): (Withheld & { rel: string })[] =>
  [...withheldIn(resource.document)]
    .filter(([rel]) => !resource.can(rel))
    .map(([rel, { reason, title }]) => ({ rel, reason, title }));

export const isAction = ({ link }: Offer): boolean => methodOf(link) !== 'GET';

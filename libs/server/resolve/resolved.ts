import type { Link } from '../../wire/index.js';
import type { Wanted } from '../exchange/exchange.js';
import type { Place } from '../exchange/place.js';
import type { State } from '../exchange/tags.js';
import type { DocumentPlan, LinkPlan, NamedSchema } from '../model/model.js';
import { Withholding, type Offer, type Subject } from '../policy/inquiry.js';
import type { Span } from './properties/output.js';

/** What will be sent to one caller, with every decision made. A format only spells it. */
export type Resolved = Single | Listing;

export interface Single {
  kind: 'resource';
  schema: NamedSchema;
  item: Item;
  /** What its tag stands for. Undefined where it has no self. */
  state: State | undefined;
}

/** A collection, or the root, which has no items. */
export interface Listing extends Linked {
  kind: 'list' | 'root';
  schema: NamedSchema;
  data: Record<string, unknown>;
  plans: LinkPlan[];
  /** The links that the model does not plan: those that stand before the planned ones, and those after. */
  firstRels: Rel[];
  lastRels: Rel[];
  items: Item[];
}

/** Whatever has links from the model. */
export interface Linked extends Subject {
  self: Place | undefined;
  /** One for each of its link plans. Several for `@Related` keys in a list. */
  links: (LinkAnswer | LinkAnswer[] | undefined)[];
  /** One of them is a `Withholding`. */
  hasReasons: boolean;
  /** By the same index, where the answer was for a URL that is not below self's. */
  askedAt: string[] | undefined;
  /** Its counterpart in the early pass, whose answers are taken over. */
  earlier: Linked | undefined;
  /** With no `earlier`: the early items at the same URL that have more properties. It may be a copy of one, so their refusals hold. */
  fuller: Linked[] | undefined;
}

/** Null for a link that is withheld with no reason. */
export type LinkAnswer = ResolvedLink | Withholding | null;

export type LinkMembers = Omit<Link, 'href'>;

/** An offered link. Most are just their place, which the links of one item share. */
export type ResolvedLink = Place | LinkWithTerms;

/** A link for which a policy has a narrowing or a payload. */
export class LinkWithTerms {
  /** What the offer adds to the link. */
  members: LinkMembers | undefined = undefined;

  constructor(
    readonly place: Place,
    readonly offer: Offer,
  ) {}
}

/** `deleted`: what a DELETE returns, which can no longer be acted on. `reference`: not loaded, and so only linked. */
export type Position = 'top' | 'embedded' | 'deleted' | 'reference';

/** One resource in a response. */
export interface Item extends Linked {
  document: DocumentPlan;
  resource: object;
  position: Position;
  earlier: Item | undefined;
  fuller: Item[] | undefined;
  /** For one that is embedded: whether this caller may have it. */
  isShown: boolean | undefined;
  /** The handler gave it, alone or in a list. */
  isResult: boolean;
  /** The resource in whose `@Embedded` property it is. */
  holder: Item | undefined;
  /** It, or a resource that holds it, came from a promise. */
  isLazy: boolean;
  /** What the client has asked to have embedded in it. */
  wanted: Wanted | undefined;
  /** Its properties as JSON members. Undefined where it is withheld, or only linked. */
  properties: Span | undefined;
  /** What its tag stands for, where it needs one. */
  state: string | undefined;
  /** The links that the model does not plan. */
  extraRels: readonly Rel[] | undefined;
  /** They had to be waited for. */
  awaitedExtraRels: boolean;
  /** By `allEmbedsOf` its document; none where the relation is not loaded. */
  embeds: (Embedding | undefined)[];
}

export interface Embedding {
  /** The resources that this caller may have. */
  linked: Item[];
  /** Those of them that are loaded and not inside themselves. Undefined where `_embedded` leaves the rel out. */
  embedded: Item[] | undefined;
}

/** A rel with its links spelled out. */
export interface Rel {
  rel: string;
  /** The declaration decides, not the count: a client looping over a rel would break on a lone link. */
  many: boolean;
  links: Link[];
  /** Undefined for a link that no route of the model stands behind. */
  plan?: LinkPlan;
}

const EMPTY_SLOTS: undefined[][] = [];

/** A copy and no literal: see "Long-lived objects" in docs/architecture.md. */
export const emptySlots = (count: number): undefined[] =>
  (EMPTY_SLOTS[count] ??= Array.from({ length: count })).slice();

export const singleRel = (rel: string, link: Link, plan?: LinkPlan): Rel => ({ rel, many: false, links: [link], plan });

export function listingOf(
  kind: Listing['kind'],
  { schema, links: plans }: { schema: NamedSchema; links: LinkPlan[] },
  data: Listing['data'],
  firstRels: Rel[],
): Listing {
  return {
    resource: undefined,
    self: undefined,
    visible: undefined,
    onVisible: undefined,
    links: [],
    hasReasons: false,
    askedAt: undefined,
    earlier: undefined,
    fuller: undefined,
    kind,
    schema,
    data,
    plans,
    firstRels,
    lastRels: [],
    items: [],
  };
}

export const isWithholding = (answer: Linked['links'][number]): answer is Withholding => answer instanceof Withholding;

import type { Link } from '../../wire/index.js';
import type { DocumentPlan, LinkPlan, NamedSchema } from '../model/model.js';

/** A document for one caller, with every decision made. Each format only spells it. */
export interface View {
  kind: 'resource' | 'list' | 'root';
  schema: NamedSchema;
  /** For a resource. */
  plan?: DocumentPlan;
  /** A resource's key, as text. */
  id?: string;
  data: Record<string, unknown>;
  rels: RelView[];
  embedded: { rel: string; many: boolean; views: View[] }[];
}

export interface RelView {
  rel: string;
  /** The declaration decides, not the count: a client looping over a rel would break on a lone link. */
  many: boolean;
  links: Link[];
  /** Undefined for a link that no route of the model stands behind. */
  plan?: LinkPlan;
  /** For `@Embedded`: the keys of the resources, as text. */
  ids?: string[];
}

export const relView = (rel: string, link: Link, plan?: LinkPlan): RelView => ({
  rel,
  many: false,
  links: [link],
  plan,
});

export const selfHrefOf = ({ rels }: View): string | undefined => rels.find(({ rel }) => rel === 'self')?.links[0].href;

import { randomUUID } from 'node:crypto';
import { Place } from '../exchange/place.js';
import type { Site } from '../exchange/site.js';
import type { LinkPlan } from '../model/model.js';
import { fixedMembers, uiVaries } from '../resolve/link-members.js';
import { fragment, output, type Fragment } from '../resolve/properties/output.js';
import { LinkWithTerms, singleRel, type Linked, type LinkMembers, type Rel } from '../resolve/resolved.js';
import { hrefOf, plannedRelOf } from './rels.js';
import { writeMember, type Member } from './writing.js';

/** The member that a format makes of a rel, if any. It may copy an href, but must not go by the parameters in it. */
export type Spelling = (rel: Rel, site: Site) => Member | undefined;

/** Writes one member, or nothing. */
type LinkWriter = (answer: Linked['links'][number]) => void;

/** Stands for a link's parameters while its fixed text is made. Random, so that no title or schema holds it. */
const GAP = randomUUID();

export function writeRel(rel: Rel | undefined, site: Site, spell: Spelling): void {
  const member = rel && spell(rel, site);
  if (member) writeMember(...member);
}

/** A link that is spelled once, with gaps where its parameters go. */
export class LinkText {
  private readonly members: LinkMembers;
  private readonly pieces: Fragment[];

  constructor(
    private readonly plan: LinkPlan,
    private readonly site: Site,
    private readonly spell: Spelling,
  ) {
    const { parameters } = plan.address;
    this.members = fixedMembers(plan, site);
    const member = spell(this.relAt(new Place(parameters, [], parameters.length > 0 ? GAP : '')), site);
    this.pieces = member ? `${JSON.stringify(member[0])}:${JSON.stringify(member[1])}`.split(GAP).map(fragment) : [];
  }

  /** With members of its `own`, a link is spelled anew. */
  write(place: Place, own?: LinkMembers): void {
    if (own) return writeRel(this.relAt(place, own), this.site, this.spell);
    const { pieces } = this;
    if (pieces.length > 0) output.next(pieces[0]);
    for (let index = 1; index < pieces.length; index++) {
      output.ascii(place.filled);
      output.fixed(pieces[index]);
    }
  }

  private relAt(place: Place, own?: LinkMembers): Rel {
    const { plan, site, members } = this;
    return singleRel(plan.rel, { href: hrefOf(plan, place, site), ...members, ...own }, plan);
  }
}

export function linkWriter(plan: LinkPlan, site: Site, spell: Spelling): LinkWriter {
  if (plan.keys?.many || uiVaries(plan.target))
    return (answer) => writeRel(plannedRelOf(plan, answer, site), site, spell);
  const text = new LinkText(plan, site, spell);
  return (answer) => {
    if (answer instanceof Place) text.write(answer);
    else if (answer instanceof LinkWithTerms) text.write(answer.place, answer.members);
  };
}

import { leadOf, Place } from '../../exchange/place.js';
import type { Site } from '../../exchange/site.js';
import type { LinkPlan } from '../../model/model.js';
import { fixedMembers, uiVaries } from '../../resolve/link-members.js';
import { fragment, output, type Fragment } from '../../resolve/properties/output.js';
import { LinkWithTerms, type Linked, type Members, type Rel } from '../../resolve/resolved.js';
import { plannedRelOf } from '../rels.js';
import { spelled } from './from-view.js';

/** Writes one member of `_links`, or nothing. */
type LinkWriter = (resolved: Linked['links'][number]) => void;

export function writeRel(view: Rel | undefined): void {
  if (!view) return;
  output.separate();
  output.json(`${JSON.stringify(view.rel)}:${JSON.stringify(spelled(view))}`);
}

const inner = (text: string): string => JSON.stringify(text).slice(1, -1);

/** A link's fixed text, on both sides of its parameters. */
export class LinkText {
  private readonly members: Members;
  private readonly before: Fragment;
  private readonly after: Fragment;

  constructor(
    private readonly plan: LinkPlan,
    site: Site,
  ) {
    this.members = fixedMembers(plan, site);
    this.before = fragment(
      `${JSON.stringify(plan.rel)}:{"href":"${inner(site.hrefBase + leadOf(plan.address.parameters))}`,
    );
    this.after = fragment(this.ending(this.members));
  }

  write({ filled }: Place, own?: Members): void {
    output.next(this.before);
    output.ascii(filled);
    if (own) output.json(this.ending({ ...this.members, ...own }));
    else output.fixed(this.after);
  }

  private ending(members: Members): string {
    const rest = JSON.stringify(members);
    return `${inner(this.plan.address.tail)}"${rest === '{}' ? '}' : `,${rest.slice(1)}`}`;
  }
}

export function linkWriter(plan: LinkPlan, site: Site): LinkWriter {
  if (plan.keys?.many || uiVaries(plan.target)) return (resolved) => writeRel(plannedRelOf(plan, resolved, site));
  const text = new LinkText(plan, site);
  return (resolved) => {
    if (resolved instanceof Place) text.write(resolved);
    else if (resolved instanceof LinkWithTerms) text.write(resolved.place, resolved.members);
  };
}

import { isDeepStrictEqual } from 'node:util';
import type { Site } from '../../exchange/site.js';
import { allEmbedsOf } from '../../model/documents/all-documents.js';
import type { DocumentPlan, LinkPlan } from '../../model/model.js';
import { asMembers, parseMembers, textIn } from '../../resolve/properties/members.js';
import { fragment, output } from '../../resolve/properties/output.js';
import type { Item, Rel } from '../../resolve/resolved.js';
import { dataWriter, type Dialect, type ItemWriter } from '../hal/document-writer.js';
import { LinkText, linkWriter, writeRel } from '../link-writer.js';
import { plannedRelOf, selfHrefIn, selfHrefOf } from '../rels.js';
import { writeMember, type Member } from '../writing.js';
import { typeTermOf } from './contexts.js';
import { contextOf } from './document-context.js';
import { isKeyword, mayHoldKeyword } from './terms.js';

const OWN_TYPES = { list: 'Collection', root: 'ApiRoot' };

const withoutKeywords = (members: object): object =>
  Object.fromEntries(Object.entries(members).filter(([name]) => !isKeyword(name)));

function idIn(rels: readonly Rel[], site: Site): string | undefined {
  const href = selfHrefIn(rels);
  return href === undefined ? undefined : site.absolute(href);
}

function startOf(document: DocumentPlan, site: Site): ItemWriter {
  const usualContext = fragment(`"@context":${JSON.stringify(contextOf(document.schema, {}, false, site))}`);
  const id = document.self && new LinkText(document.self, site, (self) => ['@id', idIn([self], site)]);
  const type = fragment(`"@type":${JSON.stringify(typeTermOf(document.shape.dto))}`);
  const writeData = dataWriter(document, site);
  return ({ properties, hasReasons, self, extraRels }) => {
    const text = textIn(properties!);
    const data = mayHoldKeyword(text) ? parseMembers(text) : undefined;
    if (data || hasReasons) writeMember('@context', contextOf(document.schema, data ?? {}, hasReasons, site));
    else output.next(usualContext);
    if (self) id!.write(self);
    else writeMember('@id', idIn(extraRels ?? [], site));
    output.next(type);
    writeData(data ? asMembers(withoutKeywords(data)) : properties!);
  };
}

/** The URL of a `@Related` resource goes under its rel, which no property can be named like. */
function asReference({ rel, many, links }: Rel, site: Site): Member {
  const urls = links.map(({ href }) => site.absolute(href));
  return [rel, many ? urls : urls[0]];
}

/** The same list under `_embedded` would be a second value. */
function isEmbedded({ rel, links }: Rel, { document, embeds }: Item, site: Site): boolean {
  const items = embeds[allEmbedsOf(document).findIndex((plan) => plan.rel === rel)]?.embedded;
  const hrefs = links.map(({ href }) => href);
  return isDeepStrictEqual(
    items?.map((item) => selfHrefOf(item, site)),
    hrefs,
  );
}

function referenceWriter(plan: LinkPlan, index: number, site: Site): ItemWriter {
  if (!plan.keys!.many) {
    const write = linkWriter(plan, site, asReference);
    return (item) => write(item.links[index]);
  }
  return (item) => {
    const rel = plannedRelOf(plan, item.links[index], site);
    if (rel && !isEmbedded(rel, item, site)) writeRel(rel, site, asReference);
  };
}

/** JSON-LD is HAL with a few more members. */
export const linkedData: Dialect = {
  startOf,

  endOf({ links }, site) {
    const writers = links.flatMap((plan, index) => (plan.keys ? referenceWriter(plan, index, site) : []));
    return (item) => {
      for (const write of writers) write(item);
    };
  },

  listingOf: (members, { kind, schema, data, hasReasons }, rels, site) => ({
    '@context': contextOf(schema, data, hasReasons, site),
    '@id': idIn(rels, site),
    '@type': OWN_TYPES[kind],
    ...withoutKeywords(members),
  }),
};

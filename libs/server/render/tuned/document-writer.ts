import { memoized } from '../../../schema/index.js';
import { mapAll, then, type MaybePromise } from '../../../wire/index.js';
import type { Caller } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import type { DocumentPlan, EmbedPlan } from '../../model/model.js';
import { embeddedItems, isOnTrail, type Item, type Trail } from '../embeds.js';
import { fixedMembers } from '../link.js';
import { compileProperties } from '../properties/index.js';
import { carriesTag, embedRel, extraRels, hasExtraRels, linksAt, type Position } from '../resource-view.js';
import { stateOf, tagOfState } from '../tags.js';
import { linkWriter, relText, textAfter, textBefore, type LinkWriter } from './link-writer.js';

/** Writes a resource as HAL text. `members` are its properties, where the caller has written them already. */
export type DocumentWriter = (item: Item, caller: Caller, holder?: Trail, members?: string) => MaybePromise<string>;

/** Joins the links' texts, and starts those that remain at once when one turns out to be asynchronous. */
function joined(start: string, writers: LinkWriter[], item: Item, caller: Caller): MaybePromise<string> {
  let text = start;
  for (let index = 0; index < writers.length; index++) {
    const piece = writers[index](item, caller);
    if (typeof piece !== 'string') {
      const rest = mapAll([(): Promise<string> => piece, ...writers.slice(index + 1)], (writer) =>
        writer(item, caller),
      );
      return then(rest, (pieces) => text + pieces.join(''));
    }
    text += piece;
  }
  return text;
}

function embedText(plan: EmbedPlan, caller: Caller, trail: Trail): MaybePromise<{ link: string; embedded: string }> {
  const { rel, field, document } = plan;
  return then(embeddedItems(plan, trail.resource, caller), (items) => {
    if (!items) return { link: '', embedded: '' };
    const write = documentWriter(document, caller, 'embedded');
    const fresh = items.filter(({ resource }) => !isOnTrail(trail, resource));
    return then(
      mapAll(fresh, (item) => write(item, caller, trail)),
      (texts) => {
        const value = field.many ? `[${texts.join(',')}]` : texts[0];
        return {
          link: relText(embedRel(plan, items, caller)),
          embedded: value ? `,${JSON.stringify(rel)}:${value}` : '',
        };
      },
    );
  });
}

function selfWriter(document: DocumentPlan, caller: Caller, position: Position): LinkWriter {
  const { self } = document;
  if (!self) return () => '';
  const members = fixedMembers(self, caller.site);
  const before = textBefore(self, caller.site);
  const after = textAfter(self, members);
  if (!carriesTag(caller, position)) return (item) => (item.self ? before + item.self.stem + after : '');
  return ({ self: place, resource }) =>
    place
      ? then(
          stateOf(document, resource),
          (state) => before + place.stem + textAfter(self, { ...members, etag: tagOfState(state) }),
        )
      : '';
}

function compile(document: DocumentPlan, first: Caller, position: Position): DocumentWriter {
  const { site } = first;
  const head = `{"$schema":${JSON.stringify(site.schemaUrl(document.schema))}`;
  const writeProperties = compileProperties(document.shape);
  const links = [
    selfWriter(document, first, position),
    ...linksAt(document, position).map((plan) => linkWriter(plan, document, site)),
  ];
  if (hasExtraRels(document, position))
    links.push((item, caller) => then(extraRels(document, item, caller), (rels) => rels.map(relText).join('')));

  // Every link but self starts with a comma.
  const close = (members: string, item: Item, rels: string, end: string): string =>
    `${head}${members},"_links":{${item.self ? rels : rels.slice(1)}${end}`;

  function withEmbeds(
    members: string,
    item: Item,
    rels: string,
    caller: Caller,
    holder: Trail | undefined,
  ): MaybePromise<string> {
    const trail = { resource: item.resource, holder };
    return then(
      mapAll(document.embeds, (plan) => embedText(plan, caller, trail)),
      (texts) => {
        const embedded = texts.map((text) => text.embedded).join('');
        return close(
          members,
          item,
          rels + texts.map(({ link }) => link).join(''),
          embedded ? `},"_embedded":{${embedded.slice(1)}}}` : '}}',
        );
      },
    );
  }

  const write: DocumentWriter = (item, caller, holder, given) => {
    const members = given ?? writeProperties(item.resource);
    if (typeof members !== 'string') return members.then((text) => write(item, caller, holder, text));
    const rels = joined('', links, item, caller);
    if (typeof rels === 'string' && document.embeds.length === 0) return close(members, item, rels, '}}');
    return then(rels, (text) => withEmbeds(members, item, text, caller, holder));
  };
  return write;
}

/** Kept with the site, whose URLs are in their fixed text, so they are forgotten with it. */
const writersOf = memoized((_site: Site) =>
  memoized((_document: DocumentPlan): Partial<Record<Position, DocumentWriter>> => ({})),
);

export function documentWriter(document: DocumentPlan, caller: Caller, position: Position): DocumentWriter {
  return (writersOf(caller.site)(document)[position] ??= compile(document, caller, position));
}

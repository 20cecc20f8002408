import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import { resolveEmbeds } from './embeds.js';
import { extraRelsOfItem, hasExtraRels } from './extra-links.js';
import { resolveLinks } from './links.js';
import { embedWanted } from './on-request.js';
import type { Pass } from './pass.js';
import type { Span } from './properties/output.js';
import { settleProperties, writtenProperties } from './properties/written-properties.js';
import type { Item, Rel } from './resolved.js';
import { stateOf } from './state.js';

/** An embedded resource has no `ETag` header, so its self carries the tag where writes need one. */
const needsState = ({ position, holder, document }: Item, { exchange }: Pass): boolean =>
  document.self !== undefined &&
  (position === 'embedded'
    ? exchange.api.settings.requireIfMatch || document.hasTagInLink
    : !holder && exchange.route?.result.kind === 'single');

function resolveState(item: Item, properties: Span, pass: Pass): void {
  const { document, resource } = item;
  pass.work.wait(stateOf(document, resource, properties, pass.walk), (state) => (item.state = state));
}

function acceptProperties(item: Item, properties: MaybePromise<Span>, pass: Pass): void {
  if (isThenable(properties)) return acceptPropertiesLater(item, properties, pass);
  item.properties = properties;
  if (needsState(item, pass)) resolveState(item, properties, pass);
}

const acceptPropertiesLater = (item: Item, properties: Promise<Span>, pass: Pass): void =>
  pass.work.wait(properties, (settled) => acceptProperties(item, settled, pass));

const ignore = (): void => {};

function resolveProperties(item: Item, pass: Pass): void {
  const { document, resource } = item;
  const { walk } = pass;
  try {
    // The early state of the result itself tells whether an interceptor has altered it.
    if (pass.isFinal || item.position === 'top')
      acceptProperties(item, writtenProperties(document.shape, resource, walk), pass);
    else pass.work.wait(settleProperties(document.shape, resource, walk), ignore);
  } catch (error) {
    pass.unreadable(error);
  }
}

/** Made anew where that costs no wait, since an interceptor may have changed anything that they are made of. */
function resolveExtraRels(item: Item, pass: Pass): void {
  const { document, resource, earlier } = item;
  // One object may be both returned and embedded, with other links in each place.
  const isSame = earlier?.resource === resource && earlier.isResult === item.isResult;
  if (isSame && earlier.awaitedExtraRels && !pass.memory.hasChanged(resource))
    return void (item.extraRels = earlier.extraRels);
  const taken = ['self', ...[...document.links, ...document.embeds].map(({ rel }) => rel)];
  function make(): MaybePromise<Rel[] | undefined> {
    try {
      const rels = then(pass.exchange.caller?.identify(), () => extraRelsOfItem(item, taken, pass.exchange));
      if (!isThenable(rels)) return rels;
      pass.inputs.push(resource);
      return rels.then(
        (made) => ((item.awaitedExtraRels = true), made),
        (error: unknown) => pass.unreadable(error),
      );
    } catch (error) {
      return pass.unreadable(error);
    }
  }
  pass.work.ask(make, (rels) => (item.extraRels = rels));
}

/** Resolves a resource's own properties and links. What it embeds comes after all others of its level. */
export function resolveItem(item: Item, pass: Pass): void {
  const { document } = item;
  const isDeleted = item.position === 'deleted';

  resolveProperties(item, pass);
  resolveLinks(document, item, pass, isDeleted);
  if (hasExtraRels(item, pass.exchange)) resolveExtraRels(item, pass);
  if (document.embeds.length > 0) resolveEmbeds(item, pass, resolveItem);
  if (item.wanted?.size) embedWanted(item, pass, resolveItem);
}

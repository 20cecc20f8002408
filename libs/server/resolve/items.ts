import { isThenable, type MaybePromise } from '../../wire/index.js';
import type { DocumentPlan, EmbedPlan } from '../model/model.js';
import { mayHave } from '../policy/offer.js';
import { assertResource } from '../policy/resource-check.js';
import { ownValueOf, watchPromises } from '../policy/watch-promises.js';
import { extraRelsOf } from './extra-links.js';
import { isPresent, itemsOf, resolveLinks } from './links.js';
import type { Pass } from './pass.js';
import type { Span } from './properties/output.js';
import { settleProperties, writtenProperties } from './properties/written-properties.js';
import type { Item, Position, Rel } from './resolved.js';
import { stateOf } from './state.js';

const NO_LINKS: Item['links'] = [];
const NO_EMBEDS: Item['embeds'] = [];

/** Undefined where the early pass meets something else than the resource. */
export function itemOf(
  document: DocumentPlan,
  value: unknown,
  position: Position,
  pass: Pass,
  holder?: Item,
): Item | undefined {
  try {
    assertResource(document, value, pass.exchange);
  } catch (error) {
    return pass.unreadable(error);
  }
  const item: Item = {
    resource: value,
    self: document.self && pass.locate(document.self.address, value),
    visible: undefined,
    links: NO_LINKS,
    askedAt: undefined,
    earlier: undefined,
    fuller: undefined,
    isShown: undefined,
    document,
    position,
    holder,
    properties: undefined,
    state: undefined,
    extraRels: undefined,
    awaitedExtraRels: false,
    embeds: NO_EMBEDS,
  };
  pass.memory.recall(item, pass.items.push(item) - 1);
  return item;
}

/** An embedded resource has no `ETag` header, so its self carries the tag where writes need one. */
const needsState = ({ position, holder, document }: Item, { exchange }: Pass): boolean =>
  document.self !== undefined &&
  (position === 'embedded'
    ? exchange.api.settings.requireIfMatch
    : !holder && exchange.route?.result.kind === 'single');

function resolveState(item: Item, properties: Span, pass: Pass): void {
  const { document, resource } = item;
  pass.work.wait(stateOf(document, resource, properties, pass.memory.promised), (state) => (item.state = state));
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
  const { promised } = pass.memory;
  try {
    if (pass.isFinal) acceptProperties(item, writtenProperties(document.shape, resource, promised), pass);
    else pass.work.wait(settleProperties(document.shape, resource, promised), ignore);
  } catch (error) {
    pass.unreadable(error);
  }
}

/** Made anew where that costs no wait, since an interceptor may have changed anything that they are made of. */
function resolveExtraRels(item: Item, pass: Pass): void {
  const { document, resource, earlier } = item;
  if (earlier?.awaitedExtraRels && earlier.resource === resource && !pass.memory.hasChanged(resource))
    return void (item.extraRels = earlier.extraRels);
  const taken = ['self', ...[...document.links, ...document.embeds].map(({ rel }) => rel)];
  function make(): MaybePromise<Rel[] | undefined> {
    try {
      const rels = extraRelsOf(document.resource!, resource, taken, pass.exchange);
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

function isShown(item: Item, { exchange }: Pass): MaybePromise<boolean> {
  const { earlier, fuller, self, document } = item;
  if (earlier?.isShown !== undefined && earlier.self?.filled === self?.filled) return earlier.isShown;
  return !fuller?.some((other) => other.isShown === false) && mayHave(document.self!.target, item, exchange);
}

function isInsideItself({ resource, holder }: Item): boolean {
  for (let outer = holder; outer; outer = outer.holder) if (outer.resource === resource) return true;
  return false;
}

/** Puts an `@Embedded` property's resources on the next level. Nothing is read of one until the caller may have it. */
function embed(held: unknown, { field, document }: EmbedPlan, holder: Item, index: number, pass: Pass): void {
  if (!isPresent(held)) return;
  const items = (field.many ? itemsOf(held) : [held]).flatMap(
    (value) => itemOf(document, value, 'embedded', pass, holder) ?? [],
  );
  const { work } = pass;
  for (const item of items) {
    work.add(() =>
      work.wait(isShown(item, pass), (shown) => {
        item.isShown = shown;
        if (!shown) pass.watchResult();
        else if (!isInsideItself(item)) resolveItem(item, pass);
      }),
    );
  }
  pass.atLast(() => {
    const linked = items.filter((item) => item.isShown);
    if (field.many || linked.length > 0)
      holder.embeds[index] = { linked, embedded: linked.filter(({ properties }) => properties) };
  });
}

function resolveEmbeds(item: Item, pass: Pass): void {
  const { document, resource } = item;
  item.embeds = [];
  document.embeds.forEach((plan, index) =>
    pass.work.ask(
      () => {
        const held = pass.read(plan.field, resource);
        // A getter may have made it just now, so it is not found from the result.
        if (isThenable(held) || ownValueOf(resource, plan.field.property) !== held) watchPromises(held, plan.document);
        return held;
      },
      (held) => embed(held, plan, item, index, pass),
    ),
  );
}

/** Resolves a resource's own properties and links. What it embeds comes after all others of its level. */
export function resolveItem(item: Item, pass: Pass): void {
  const { document } = item;
  const isDeleted = item.position === 'deleted';

  resolveProperties(item, pass);
  resolveLinks(document, item, pass, isDeleted);
  if (!isDeleted && document.resource?.options.links) resolveExtraRels(item, pass);
  if (document.embeds.length > 0) resolveEmbeds(item, pass);
}

import { unwrapped, type Field } from '../../schema/index.js';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { EmbedPlan, LinkPlan, Variant } from '../model/model.js';
import { mayHave, passesGuardsOf, subjectOf } from '../policy/conditions.js';
import { ownValueOf, watchPromises } from '../policy/watch-promises.js';
import { cannotBeLinked, referenceIn, variantFor } from './embedded-values.js';
import { itemOf, type Embedder } from './item-of.js';
import { itemsOf } from './links.js';
import type { Pass } from './pass.js';
import type { Embedding, Item } from './resolved.js';

/** What is done with an embedded resource that this caller may have. */
export type DescendInto = (item: Item, pass: Pass) => void;

/** Whether the controller that serves a subclass would let this caller have it. */
function passesOwnSelf({ resource }: Item, ownSelf: LinkPlan | undefined, pass: Pass): MaybePromise<boolean> {
  return (
    !ownSelf || mayHave(ownSelf.target, subjectOf(resource, pass.locate(ownSelf.address, resource)), pass.exchange)
  );
}

function isShown(item: Item, variant: Variant | undefined, pass: Pass): MaybePromise<boolean> {
  const { earlier, fuller, self, document, position } = item;
  const { target } = document.self!;
  // As for `@Related`, there is no resource to ask `allow` about.
  if (position === 'reference') return self !== undefined && passesGuardsOf(target, self, pass.exchange);
  if (earlier?.isShown !== undefined && earlier.self?.filled === self?.filled) return earlier.isShown;
  if (fuller?.some((other) => other.isShown === false)) return false;
  const may = mayHave(target, item, pass.exchange);
  return variant ? then(may, (yes) => yes && passesOwnSelf(item, variant.ownSelf, pass)) : may;
}

/** Lazy loading makes a new object each time, so what came from a promise is known by its class and key. */
function isInsideItself({ resource, holder, isLazy, document, self }: Item): boolean {
  for (let outer = holder; outer; outer = outer.holder) {
    if (outer.resource === resource) return true;
    if (isLazy && self && outer.document.shape.dto === document.shape.dto && outer.self?.filled === self.filled)
      return true;
  }
  return false;
}

function embedOne(value: unknown, plan: EmbedPlan, by: Embedder, pass: Pass, descend: DescendInto): Item | undefined {
  let reference: object | undefined;
  try {
    reference = referenceIn(value, plan);
  } catch (error) {
    return pass.unreadable(error);
  }
  const variant = reference ? undefined : variantFor(value, plan);
  const item = itemOf((variant ?? plan).document, reference ?? value, reference ? 'reference' : 'embedded', pass, by);
  if (!item) return undefined;
  pass.work.add(() =>
    pass.work.wait(isShown(item, variant, pass), (shown) => {
      item.isShown = shown;
      if (!shown) pass.watchResult();
      else if (!reference && !isInsideItself(item)) descend(item, pass);
    }),
  );
  return item;
}

function embeddingOf(items: Item[], { many }: Field): Embedding {
  const linked = items.filter((item) => item.isShown);
  const embedded = linked.filter(({ properties }) => properties);
  // An empty array would say that there are none.
  const isKnown = embedded.length > 0 || (many && !items.some(({ position }) => position === 'reference'));
  return { linked, embedded: isKnown ? embedded : undefined };
}

/** Puts an `@Embedded` property's resources on the next level. Nothing is read of one until the caller may have it. */
function embed(held: unknown, index: number, by: Embedder & { holder: Item }, pass: Pass, descend: DescendInto): void {
  const { holder, field } = by;
  const plan = holder.document.embeds[index];
  if (held === undefined || (held === null && field.many)) return;
  const values = (field.many ? itemsOf(held) : held === null ? [] : [held]).map(unwrapped);
  if (values.some((value) => cannotBeLinked(value, plan))) return;
  const items = values.flatMap((value) => embedOne(value, plan, by, pass, descend) ?? []);
  pass.atLast(() => (holder.embeds[index] = embeddingOf(items, field)));
}

export function resolveEmbeds(holder: Item, pass: Pass, descend: DescendInto): void {
  const { document, resource, self } = holder;
  holder.embeds = [];
  document.embeds.forEach((plan, index) => {
    const { field } = plan;
    let { isLazy } = holder;
    function read(): unknown {
      const held = pass.read(field, resource, holder.isLazy ? self?.head : undefined);
      isLazy ||= isThenable(held);
      // A getter may have made it just now, so it is not found from the result.
      if (isThenable(held) || ownValueOf(resource, field.property) !== held)
        watchPromises(unwrapped(held), plan.document);
      return held;
    }
    pass.work.ask(read, (held) =>
      embed(unwrapped(held), index, { holder, field, isLazy, wanted: holder.wanted?.get(plan.rel) }, pass, descend),
    );
  });
}

import { isBson, isUnloaded, scalarOf, shapeOf, type Class } from '../../schema/index.js';
import { isObject, memoized } from '../../wire/index.js';
import { warnOnce } from '../exchange/log-once.js';
import type { DocumentPlan, EmbedPlan, Variant } from '../model/model.js';
import { hasKey, heldFieldsOf, lacks } from '../policy/resource-check.js';
import { variantOf } from './properties/shape-for.js';

// What an `@Embedded` property may hold in place of a record of its class.

/** A record of which only the key is there, as TypeORM gives after `save({ author: { id } })`. */
function isStub(document: DocumentPlan, record: object): boolean {
  const held = heldFieldsOf(document);
  if (!held.every(({ property }) => lacks(record, property)) || held.every(({ many }) => many)) return false;
  return Object.keys(record).every((name) => name === document.key!.property || lacks(record, name));
}

/** A reference holds the primary key, and the link needs another. */
export function cannotBeLinked(value: unknown, { document: { key }, field }: EmbedPlan): boolean {
  if (!key || !isObject(value)) return false;
  const cannot = isBson(value) ? !/^_?id$/.test(key.property) : isUnloaded(value) && lacks(value, key.property);
  if (cannot)
    warnOnce(
      field,
      `${field.member}: it is not populated, and its link needs a ${key.property}, so it is left out. Populate it.`,
    );
  return cannot;
}

/** An object with the key alone, where the value is a key or a reference that is not loaded. */
export function referenceIn(value: unknown, { document }: EmbedPlan): object | undefined {
  const { key } = document;
  if (!key) return undefined;
  if (isObject(value) && isUnloaded(value)) return value;
  if (hasKey(document, value)) return isStub(document, value) ? value : undefined;

  const isKey = isObject(value) ? isBson(value) || scalarOf(value) !== value : typeof value !== 'boolean';
  return isKey ? { [key.property]: value } : undefined;
}

const furtherPropertiesOf = memoized(({ shape }: DocumentPlan) =>
  memoized((subclass: Class): string[] =>
    shapeOf(subclass, shape.options)
      .fields.map(({ property }) => property)
      .filter(
        (property) => !shape.hidden.includes(property) && !shape.fields.some((known) => known.property === property),
      ),
  ),
);

function warnOfDropped(record: object, { field, document }: EmbedPlan): void {
  const { dto } = document.shape;
  const type = record.constructor as Class;
  if (type === dto || !(record instanceof dto) || furtherPropertiesOf(document)(type).length === 0) return;
  warnOnce(
    field,
    `${field.member}: a ${type.name} goes out as a ${dto.name}, without ${furtherPropertiesOf(document)(type).join(', ')}. ` +
      `To send them, name ${type.name} in a discriminator: @Type(() => ${dto.name}, { discriminator }).`,
  );
}

export function variantFor(value: unknown, plan: EmbedPlan): Variant | undefined {
  if (!isObject(value)) return undefined;
  const shape = plan.variants.size > 0 ? variantOf(plan.field.content().variants!, value) : undefined;
  const variant = shape && plan.variants.get(shape);
  if (!variant) warnOfDropped(value, plan);
  return variant;
}

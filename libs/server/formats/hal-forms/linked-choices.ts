import { acceptsNull, SchemaWalk } from '../../../schema/index.js';
import { MEDIA_TYPES, memoized, NAMING_PROPERTIES, type UiHint } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { NamedSchema, Route } from '../../model/model.js';

/** Where no property has a usual name: `companyName`, and then `sku`. */
const NAMING_ENDINGS = [/(name|title|label)$/i, /^(subject|code|sku|slug|number|reference)$/];

/** A client gives up the whole choice if one item lacks its prompt, so only a text that each item has will do. */
const namingPropertyOf = memoized(({ schema }: NamedSchema): { name: string | undefined } => {
  const { properties = {}, required = [] } = schema;
  const walk = new SchemaWalk(schema);
  const texts = required.filter(
    (name) => [...walk.property(name).types].join() === 'string' && !acceptsNull(properties[name]),
  );
  const [name] = [
    ...NAMING_PROPERTIES.filter((usual) => texts.includes(usual)),
    ...NAMING_ENDINGS.flatMap((ending) => texts.filter((text) => ending.test(text))),
  ];
  return { name };
});

/** Where a client finds the choices, and which properties of each it shows and sends. */
export function linkedChoices(ui: UiHint | undefined, collection: Route | undefined, site: Site): object | undefined {
  const { href, value: valueField } = ui?.options ?? {};
  if (!href) return undefined;
  const link = { href: site.absolute(href), type: MEDIA_TYPES.hal };
  if (collection?.result.kind !== 'list') return { link, promptField: valueField, valueField };

  const { schema, shape } = collection.result.document;
  // A key that is shown in URLs alone cannot be picked from the items.
  if (!shape.fields.some(({ name }) => name === valueField)) return undefined;
  return { link, promptField: namingPropertyOf(schema).name ?? valueField, valueField };
}

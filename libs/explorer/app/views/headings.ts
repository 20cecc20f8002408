import type { Resource } from '../../../client/index.js';
import { memberOf } from '../../../client/internal.js';
import { KEY_ENDING } from '../relations.js';
import type { Shape } from '../shape.js';
import { isAbsent, isBlank } from '../values.js';
import { BOOKKEEPING, namingProperty, propertyLabel } from '../words.js';
import { relatedLabel } from './related.js';
import type { Column } from './table.js';

const LONG_TEXT = 40;

type Heading = Omit<Column<unknown>, 'cell'> & { name: string };

/** How far to the right a column goes: first what tells rows apart at a glance, last what is cut short or says nothing. */
function rankOf(name: string, values: unknown[], shape: Shape, isNamedPart: boolean): number {
  if (BOOKKEEPING.test(name)) return 7;
  if (values.every(isBlank)) return 6;
  if (values.some((value) => typeof value === 'object' && value)) return KEY_ENDING.test(name) ? 3 : 5;
  // A part with no key of its own, such as an order's line, is mostly named after what it refers to.
  if (KEY_ENDING.test(name)) return isNamedPart ? 3 : 1;
  if (shape.choices) return 1;
  const isLong = (value: unknown): boolean =>
    typeof value === 'string' && (value.length > LONG_TEXT || value.includes('\n'));
  if (values.some(isLong) || (shape.schema.maxLength ?? 0) > 255) return 4;
  return values.filter(isAbsent).length > values.length / 2 ? 4 : 2;
}

/** A heading for each property that any of the records has, the telling ones first. */
export function headingsOf(records: unknown[], shape: Shape, owner?: Resource<unknown>): Heading[] {
  const leading = ['id', namingProperty(records[0])];
  const isNamedPart = !!leading[1] && memberOf(records[0], 'id') === undefined;
  return [...new Set(records.flatMap((record) => Object.keys(record as object)))]
    .map((name) => {
      const [property, values] = [shape.property(name), records.map((record) => memberOf(record, name))];
      const isAmount = name !== 'id' && !KEY_ENDING.test(name) && !property.choices;
      return {
        name,
        label: relatedLabel(propertyLabel(property, name), name, owner),
        description: property.schema.description,
        isNumber: isAmount && values.some((value) => typeof value === 'number'),
        rank: leading.includes(name) ? leading.indexOf(name) - 1 : rankOf(name, values, property, isNamedPart),
      };
    })
    .sort((a, b) => a.rank - b.rank);
}

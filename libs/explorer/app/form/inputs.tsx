import type { ComponentType, ReactNode } from 'react';
import type { UiHint } from '../../../client/internal.js';
import { Unparsed } from '../draft/entry.js';
import { hasFields, hasRows, takesFiles } from '../draft/parts.js';
import { chosenVariant, type Place } from '../draft/place.js';
import { say } from '../say.js';
import type { Choice } from '../shape.js';
import { isAbsent, isPlain } from '../values.js';
import { DayInput, MomentInput } from './date-inputs.js';
import { FileInput } from './file-input.js';
import type { InputProps } from './form-context.js';
import { RelatedInput } from './related-input.js';
import { Select } from './select.js';
import { JsonInput, NumberInput, TextArea, TextInput, UntypedInput } from './text-inputs.js';

const YES_NO: Choice[] = [
  { value: true, label: say('Yes') },
  { value: false, label: say('No') },
];

const EnumSelect = (props: InputProps): ReactNode => <Select {...props} choices={props.shape.choices ?? YES_NO} />;

const Checkbox = ({ control, value, onChange }: InputProps): ReactNode => (
  <input {...control} type="checkbox" checked={value === true} onChange={(event) => onChange(event.target.checked)} />
);

/** A list of choices. Related resources are chosen by name instead, a row at a time. */
export const isCheckboxes = ({ shape }: Place, hint?: UiHint): boolean =>
  hasRows(shape) && !!shape.item().choices && !hint?.options?.href;

/** A value of another kind than its schema says is shown as JSON: it must not be sent, or dropped, unseen. */
function isMisfit(place: Place): boolean {
  const { shape, entry } = place;
  if (shape.kind === 'variants')
    return !chosenVariant(place) && !(isAbsent(entry.value) && !entry.members && !entry.rows);
  if (hasFields(shape) || hasRows(shape)) return !isAbsent(entry.value);
  return entry.value instanceof Unparsed ? entry.value.isJson : isPlain(entry.value) || Array.isArray(entry.value);
}

/** The control for a place, or none when it has parts instead. A widget that is not known here changes nothing. */
export function inputFor(place: Place, hint: UiHint | undefined): ComponentType<InputProps> | undefined {
  const { shape, path, isRequired, entry, start } = place;
  if (takesFiles(shape)) return FileInput;
  if (shape.kind === 'unknown' && !shape.choices && !hint) return path.length > 1 ? UntypedInput : JsonInput;
  if (isMisfit(place) && !shape.choices) return JsonInput;
  if (shape.kind === 'variants' || hasFields(shape) || hasRows(shape)) return undefined;
  // A box cannot show that there is no value.
  const isTickable = isRequired && !shape.nullable && typeof (start ?? entry).value === 'boolean';
  if (shape.kind === 'boolean') return isTickable ? Checkbox : EnumSelect;
  if (hint?.options?.href) return RelatedInput;
  if (shape.choices) return EnumSelect;
  if (shape.kind === 'number' || shape.kind === 'integer') return NumberInput;
  if (shape.kind === 'object') return JsonInput;
  if (hint?.widget === 'textarea') return TextArea;
  if ((hint?.widget ?? shape.schema.format) !== 'date-time') return TextInput;
  return shape.schema.format === 'date-time' ? MomentInput : DayInput;
}

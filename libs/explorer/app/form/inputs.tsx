import type { ComponentType, ReactNode } from 'react';
import type { UiHint } from '../../../client/internal.js';
import type { Choice, Shape } from '../shape.js';
import { isAbsent, isSame, textOf } from '../values.js';
import { FileInput } from './file-input.js';
import type { InputProps } from './form-context.js';
import { hasFields } from './form-values.js';
import { RelatedInput } from './related-input.js';
import { Select } from './select.js';
import { JsonInput, MomentInput, NumberInput, TextArea, TextInput, UntypedInput } from './text-inputs.js';

const YES_NO: Choice[] = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

const EnumSelect = (props: InputProps): ReactNode => <Select {...props} choices={props.shape.choices ?? YES_NO} />;

const Checkbox = ({ control, value, onChange }: InputProps): ReactNode => (
  <input {...control} type="checkbox" checked={value === true} onChange={(event) => onChange(event.target.checked)} />
);

function Checkboxes({ control, shape, value, onChange }: InputProps): ReactNode {
  const chosen: unknown[] = isAbsent(value) ? [] : [value].flat();
  return (
    <div
      role="group"
      className="checks"
      aria-labelledby={`${control.id}-label`}
      aria-describedby={control['aria-describedby']}
    >
      {shape.item().choices!.map((choice, index) => (
        <label key={index}>
          <input
            type="checkbox"
            checked={chosen.some((each) => isSame(each, choice.value))}
            onChange={({ target }) =>
              onChange(
                target.checked ? [...chosen, choice.value] : chosen.filter((each) => !isSame(each, choice.value)),
              )
            }
          />
          {textOf(choice.label)}
        </label>
      ))}
    </div>
  );
}

/** The control for a place, or none when it has members instead. A widget that is not known here changes nothing. */
export function inputFor(
  shape: Shape,
  hint: UiHint | undefined,
  isRequired: boolean,
): ComponentType<InputProps> | undefined {
  if (shape.isFile || (shape.kind === 'array' && shape.item().isFile)) return FileInput;
  if (shape.kind === 'array') return shape.item().choices ? Checkboxes : undefined;
  if (shape.kind === 'variants' || hasFields(shape)) return undefined;
  if (shape.kind === 'boolean') return isRequired && !shape.nullable ? Checkbox : EnumSelect;
  if (shape.choices) return EnumSelect;
  if (hint?.options?.href) return RelatedInput;
  if (shape.kind === 'number' || shape.kind === 'integer') return NumberInput;
  if (shape.kind === 'object') return JsonInput;
  if (shape.kind === 'unknown' && !hint) return UntypedInput;
  if (hint?.widget === 'textarea') return TextArea;
  return (hint?.widget ?? shape.schema.format) === 'date-time' ? MomentInput : TextInput;
}

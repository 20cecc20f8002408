import type { ComponentType, ReactNode } from 'react';
import { valueOf, type Entry } from '../draft/entry.js';
import { hasFields, variantName, variantsOf } from '../draft/parts.js';
import { chosenVariant, emptied, narrowed, newRow, opened, partsOf, picked, withRows } from '../draft/place.js';
import { Icon, IconButton } from '../parts/icon.js';
import { nounIn, say } from '../say.js';
import type { Shape } from '../shape.js';
import { isSame, textOf } from '../values.js';
import { humanize, singular } from '../words.js';
import type { FieldProps } from './field.js';
import type { InputProps } from './form-context.js';

export interface GroupProps extends FieldProps, Pick<InputProps, 'control'> {
  /** Draws a part. Handed down, since fields and groups lie within each other. */
  Field: ComponentType<FieldProps>;
}

function variantLabel(variant: Shape): string {
  const tag = variant.names.map((name) => variant.property(name)).find((each) => each.isConstant);
  return textOf(variant.schema.title) || humanize(tag?.choices![0].label ?? (variant.names.join(', ') || variant.kind));
}

export function Variants({ place, label, onChange, control, Field }: GroupProps): ReactNode {
  const [variants, chosen] = [variantsOf(place.shape), chosenVariant(place)];
  return (
    <div className="list">
      <select
        {...control}
        aria-label={say('Kind of {0}', nounIn(label || say('Body')))}
        value={chosen ? variants.indexOf(chosen) : ''}
        onChange={({ target }) => onChange(target.value ? picked(place, variants[+target.value]) : emptied(place))}
      >
        <option value="" />
        {variants.map((each, index) => (
          <option key={index} value={index}>
            {variantLabel(each)}
          </option>
        ))}
      </select>
      {chosen && (
        <Field
          key={variantName(chosen)}
          place={narrowed(place)}
          label={hasFields(chosen) ? '' : say('Value')}
          onChange={onChange}
          isVariant
        />
      )}
    </div>
  );
}

export function OptionalObject({ place, label, onChange, children }: GroupProps & { children: ReactNode }): ReactNode {
  return (
    <div className="list">
      {children}
      <button type="button" className="add" onClick={() => onChange(children ? emptied(place) : opened(place))}>
        <Icon name={children ? 'close' : 'plus'} />
        {children ? say('Remove {0}', nounIn(label)) : say('Add {0}', nounIn(label))}
      </button>
    </div>
  );
}

export function Rows({ place, label, onChange, Field }: GroupProps): ReactNode {
  const rows = place.entry.rows ?? [];
  const noun = singular(label || say('Items'));
  const change = (next: Entry[]): void => onChange(withRows(place, next));
  const swap = (at: number): void => change(rows.toSpliced(at, 2, rows[at + 1], rows[at]));
  return (
    <div className="list">
      {partsOf(place).map((row, at) => {
        const name = `${nounIn(noun)} ${at + 1}`;
        const remove = (): void => change(rows.toSpliced(at, 1));
        const isLast = at === rows.length - 1;
        return (
          <div key={row.entry.id} className="list-item">
            <Field
              place={row}
              label={`${noun} ${at + 1}`}
              onChange={(entry) => change(rows.with(at, entry))}
              onRemove={remove}
            />
            <div className="list-controls">
              {rows.length > 1 && (
                <>
                  <IconButton icon="up" label={say('Move {0} up', name)} disabled={!at} onClick={() => swap(at - 1)} />
                  <IconButton
                    icon="down"
                    label={say('Move {0} down', name)}
                    disabled={isLast}
                    onClick={() => swap(at)}
                  />
                </>
              )}
              <IconButton icon="close" label={say('Remove {0}', name)} onClick={remove} />
            </div>
          </div>
        );
      })}
      {rows.length < (place.shape.schema.maxItems ?? Infinity) && (
        <button type="button" className="add" onClick={() => change([...rows, newRow(place)])}>
          <Icon name="plus" />
          {say('Add {0}', nounIn(noun))}
        </button>
      )}
    </div>
  );
}

export function Checkboxes({ place, onChange, control }: GroupProps): ReactNode {
  const rows = place.entry.rows ?? [];
  const offered = place.shape.item().choices!;
  const holds = (value: unknown) => (row: Entry) => isSame(valueOf(row), value);
  // A value that is not on offer still shows, or it would be sent unseen.
  const others = [...(place.start?.rows ?? []), ...rows]
    .map(valueOf)
    .filter((value, at, all) => at === all.findIndex((each) => isSame(each, value)))
    .filter((value) => !offered.some((choice) => isSame(choice.value, value)));

  function toggle(value: unknown, isOn: boolean): void {
    const next = isOn ? [...rows, newRow(place, value)] : rows.filter((row) => !holds(value)(row));
    // Off and on again is no change, though it would move the value to the end.
    const before = place.start?.rows ?? [];
    const isAsBefore = before.length === next.length && before.every((row) => next.some(holds(valueOf(row))));
    onChange(withRows(place, isAsBefore ? before : next));
  }
  return (
    <div
      role="group"
      className="checks"
      aria-labelledby={`${control.id}-label`}
      aria-describedby={control['aria-describedby']}
    >
      {[...offered, ...others.map((value) => ({ value, label: textOf(value) || '—' }))].map(({ value, label }, at) => (
        <label key={at}>
          <input
            type="checkbox"
            checked={rows.some(holds(value))}
            onChange={({ target }) => toggle(value, target.checked)}
          />
          {label}
        </label>
      ))}
    </div>
  );
}

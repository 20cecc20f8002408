import { useId, type ReactNode } from 'react';
import { needsChoice, valueOf, withMember, type Entry } from '../draft/entry.js';
import { hasRows } from '../draft/parts.js';
import { narrowed, partsOf, typed, type Place } from '../draft/place.js';
import { say } from '../say.js';
import { isBlank, isSame, textOf } from '../values.js';
import { propertyLabel } from '../words.js';
import { Clash, RowClash } from './clash.js';
import { errorText, helpFor } from './field-notes.js';
import { hintAt, useForm, type InputProps } from './form-context.js';
import { Checkboxes, OptionalObject, Rows, Variants, type GroupProps } from './groups.js';
import { inputFor, isCheckboxes } from './inputs.js';

export interface FieldProps {
  place: Place;
  label: string;
  onChange: (entry: Entry) => void;
  /** Its errors and its clash are shown by the choice that it lies in. */
  isVariant?: boolean;
  /** For a row. */
  onRemove?: () => void;
}

const nameOf = ({ path }: Place): string => String(path.at(-1));

function Members({ place, onChange }: Pick<FieldProps, 'place' | 'onChange'>): ReactNode {
  // A discriminator goes with its variant.
  const parts = partsOf(place).filter((part) => !place.shape.isTaggedBy(nameOf(part)));
  return (
    <div className="fields">
      {parts.map((part) => (
        <Field
          key={nameOf(part)}
          place={part}
          label={propertyLabel(part.shape, nameOf(part))}
          onChange={(member) => onChange(withMember(place.entry, nameOf(part), member))}
        />
      ))}
    </div>
  );
}

function groupFor(props: GroupProps): ReactNode {
  const { shape, entry, isRequired } = props.place;
  if (shape.kind === 'variants') return <Variants {...props} />;
  if (hasRows(shape)) return <Rows {...props} />;
  const members = entry.members && <Members {...props} />;
  return members && isRequired && !shape.nullable ? members : <OptionalObject {...props}>{members}</OptionalObject>;
}

/** The sentences to show at a place: its own, and those of the parts that have no field. */
function useErrors({ place, label, isVariant }: FieldProps, hint: InputProps['hint']): string[] {
  const { errors } = useForm();
  if (isVariant || !errors.length) return [];
  const inner = narrowed(place);
  const undrawn = partsOf(inner).filter((part) => isCheckboxes(inner, hint) || inner.shape.isTaggedBy(nameOf(part)));
  const texts = [place, ...undrawn].flatMap(({ entry, shape }) =>
    errors
      .filter(({ entryId, value }) => entryId === entry.id && isSame(value, valueOf(entry)))
      .filter(({ violation }) => violation.rule !== 'conflict' || needsChoice(entry))
      .map(({ violation, value }) => errorText(violation, { shape, hint, name: nameOf(place), label, value })),
  );
  return [...new Set(texts)];
}

/** One place in a form: its label, its control or its parts, its help and its errors. */
export function Field(props: FieldProps): ReactNode {
  const { place, label, onChange, isVariant } = props;
  const { shape, path, isRequired, entry } = place;
  const id = useId();
  const hint = hintAt(useForm().ui, path);
  const errors = useErrors(props, hint);
  const control = {
    id,
    'aria-describedby': `${id}-notes`,
    'aria-invalid': errors.length > 0,
    'aria-required': isRequired,
  };

  const isDefaulted = hasRows(shape) && entry.value === undefined && !entry.rows && !isBlank(shape.schema.default);
  const help = [
    path.length > 1 && helpFor(shape, hint),
    isDefaulted && say('Default: {0}', textOf(shape.schema.default)),
  ];
  const notes = (
    <div id={`${id}-notes`} className="notes">
      {errors.map((text) => (
        <p key={text} className="error">
          {text}
        </p>
      ))}
      {help.some(Boolean) && <p className="help">{help.filter(Boolean).join(' ')}</p>}
      {entry.theirs && !isVariant && <Clash {...props} theirs={entry.theirs} />}
      {entry.removedBy && !isVariant && <RowClash {...props} />}
    </div>
  );
  const caption = label && (
    <>
      {label}
      {isRequired && typeof path.at(-1) === 'string' && <span className="required" aria-hidden="true" />}
    </>
  );

  const Input = inputFor(place, hint);
  const group = { ...props, control, Field };
  if (!Input && !isCheckboxes(place, hint)) {
    const className = label ? 'group' : undefined;
    return (
      <fieldset className={className} data-path={JSON.stringify(path)} aria-describedby={`${id}-notes`}>
        {label && <legend>{caption}</legend>}
        {notes}
        {groupFor(group)}
      </fieldset>
    );
  }
  const input = { shape, hint, label, isRequired, control, value: entry.value };
  return (
    <div className="field" data-path={JSON.stringify(path)}>
      <label id={`${id}-label`} htmlFor={id}>
        {caption || say('Body')}
      </label>
      {Input ? <Input {...input} onChange={(value) => onChange(typed(place, value))} /> : <Checkboxes {...group} />}
      {notes}
    </div>
  );
}

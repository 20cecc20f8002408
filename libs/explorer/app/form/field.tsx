import type { FieldProps } from '@rjsf/utils';
import { useContext, useId, useState, type ReactNode } from 'react';
import { memberOf, type UiHint } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { textOf } from '../values.js';
import { humanize, propertyLabel, singular } from '../words.js';
import { helpFor } from './field-notes.js';
import { keyOf, ParentContext, useForm, type InputProps } from './form-context.js';
import { hasFields, startingValue } from './form-values.js';
import { inputFor } from './inputs.js';
import { Members, OptionalObject, type PartProps } from './members.js';
import { JsonInput } from './text-inputs.js';

function variantLabel(variant: Shape): string {
  const tag = variant.names.map((name) => variant.property(name)).find((each) => each.isConstant);
  return textOf(variant.schema.title) || humanize(tag?.choices![0].label ?? (variant.names.join(', ') || variant.kind));
}

function Variants({ input, field }: PartProps): ReactNode {
  const { shape, label, value, onChange, control } = input;
  // An empty variant cannot be told from its value.
  const [picked, setPicked] = useState<Shape>();
  const variant = picked ?? shape.variantFor(value);

  function pick(index: string): void {
    const next = index ? shape.variants[Number(index)] : undefined;
    setPicked(next);
    onChange(next && startingValue(next, undefined));
  }
  return (
    <div className="list">
      <select
        {...control}
        aria-label={`Kind of ${label.toLowerCase() || 'body'}`}
        value={variant ? shape.variants.indexOf(variant) : ''}
        onChange={(event) => pick(event.target.value)}
      >
        <option value="" />
        {shape.variants.map((each, index) => (
          <option key={index} value={index}>
            {variantLabel(each)}
          </option>
        ))}
      </select>
      {variant && (
        <Place
          key={shape.variants.indexOf(variant)}
          shape={variant}
          label={hasFields(variant) ? '' : 'Value'}
          isRequired
          field={field}
          isVariant
        />
      )}
    </div>
  );
}

interface PlaceProps extends Pick<InputProps, 'shape' | 'label' | 'isRequired'> {
  field: FieldProps;
  /** Its errors are shown by the choice that it lies in. */
  isVariant?: boolean;
}

/** One place in the value: its label, its control or members, its help and its errors. */
function Place({ shape, label, isRequired, field, isVariant }: PlaceProps): ReactNode {
  const { ui, errors, isBodyAsJson } = useForm();
  const id = useId();
  const { path } = field.fieldPathId;
  const messages = (!isVariant && errors.get(keyOf(path))) || [];
  const hint = memberOf(
    ui,
    path
      .slice(1)
      .filter((step) => typeof step === 'string')
      .join('.'),
  ) as UiHint | undefined;
  const input: InputProps = {
    ...{ shape, hint, label, isRequired },
    value: field.formData,
    onChange: (value) => field.onChange(value, path),
    control: {
      id,
      'aria-describedby': `${id}-notes`,
      'aria-invalid': messages.length > 0,
      'aria-required': isRequired,
    },
  };

  const isTop = path.length === 1;
  const Input =
    isTop && path[0] === 'body' && (isBodyAsJson || shape.kind === 'unknown')
      ? JsonInput
      : inputFor(shape, hint, isRequired);
  const Group = shape.kind === 'variants' ? Variants : isRequired || shape.kind === 'array' ? Members : OptionalObject;
  const help = !isTop && helpFor(shape, hint);
  const caption = label && (
    <>
      {label}
      {isRequired && typeof path.at(-1) === 'string' && <span className="required" aria-hidden="true" />}
    </>
  );
  const notes = (
    <div id={`${id}-notes`} className="notes">
      {messages.map((message) => (
        <p key={message} className="error">
          {label && message.startsWith(`${path.at(-1)} `) ? label + message.slice(String(path.at(-1)).length) : message}
        </p>
      ))}
      {help && <p className="help">{help}</p>}
    </div>
  );

  return Input ? (
    <div className="field" data-path={keyOf(path)}>
      <label id={`${id}-label`} htmlFor={id}>
        {caption || 'Body'}
      </label>
      <Input {...input} />
      {notes}
    </div>
  ) : (
    <fieldset className={label ? 'group' : undefined} data-path={keyOf(path)} aria-describedby={`${id}-notes`}>
      {label && <legend>{caption}</legend>}
      {notes}
      <Group input={input} field={field} />
    </fieldset>
  );
}

/** Stands in for the form library's `SchemaField`, at every level. */
export function Field(field: FieldProps): ReactNode {
  const parent = useContext(ParentContext)!;
  const { ObjectField } = field.registry.fields;
  const { path } = field.fieldPathId;
  const step = path.at(-1);
  if (step === undefined) return <ObjectField {...field} />;
  if (typeof step === 'number') {
    return (
      <Place
        shape={parent.shape.item()}
        label={`${singular(parent.label || 'Items')} ${step + 1}`}
        isRequired
        field={field}
      />
    );
  }
  const shape = parent.shape.property(step);
  const isRequired = parent.shape.requires(step);
  // A discriminator goes with its variant.
  if (parent.shape.isTaggedBy(step)) return null;
  return (
    <Place
      shape={shape}
      label={path.length > 1 ? propertyLabel(shape, step) : ''}
      isRequired={isRequired}
      field={field}
    />
  );
}

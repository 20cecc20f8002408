import { useState, type ReactNode, type TextareaHTMLAttributes } from 'react';
import { memberOf } from '../../../client/internal.js';
import { Unparsed } from '../draft/entry.js';
import { numberFrom, parseExactly, stringifyExactly } from '../exact-json.js';
import type { Shape } from '../shape.js';
import { isAbsent, messageOf, textOf } from '../values.js';
import type { InputProps } from './form-context.js';
import { incomplete, Picker } from './picker.js';
import { useTypedText } from './typed-text.js';

// A native control is used only while it can hold the value: a date input would blank a timestamp.
const PICKERS: Record<string, RegExp> = {
  time: /^(\d\d:\d\d(:\d\d)?)?$/,
  date: /^(\d{4,}-\d\d-\d\d)?$/,
  month: /^(\d{4,}-\d\d)?$/,
};
// Not input types, with which the browser would refuse what the server accepts.
const KEYBOARDS = { email: 'email', url: 'url', uri: 'url', tel: 'tel' };

const placeholderOf = ({ schema }: Shape): string | undefined =>
  textOf(schema.default) || (schema.examples?.length ? `e.g. ${textOf(schema.examples[0])}` : undefined);

export const TextArea = ({ control, shape, value, onChange }: InputProps): ReactNode => (
  <textarea
    {...control}
    rows={3}
    placeholder={placeholderOf(shape)}
    value={textOf(value)}
    onChange={({ target }) => onChange(target.value || undefined)}
  />
);

export function TextInput(props: InputProps): ReactNode {
  const { control, shape, hint, label, value, onChange } = props;
  const text = value instanceof Unparsed ? value.text : textOf(value);
  const widget = hint?.widget ?? shape.schema.format ?? (/password$/i.test(label) ? 'password' : '');
  // A one-line input drops line breaks.
  const [isMultiline, setMultiline] = useState(false);
  if (!isMultiline && /[\r\n]/.test(text)) setMultiline(true);
  if (isMultiline) return <TextArea {...props} />;

  // `format: time` needs a zone, which a picker does not give.
  const picks = (widget !== 'time' || hint?.widget) && (memberOf(PICKERS, widget) as RegExp | undefined);
  if (picks && (value instanceof Unparsed || picks.test(text))) {
    const change = (typed: string): void => onChange(incomplete(typed) ?? (typed || undefined));
    return <Picker {...control} type={widget} text={text} onText={change} />;
  }
  const input = (
    <input
      {...control}
      type={widget === 'password' ? widget : 'text'}
      inputMode={memberOf(KEYBOARDS, widget) as 'text' | undefined}
      autoComplete="off"
      placeholder={placeholderOf(shape)}
      value={text}
      onChange={({ target }) => onChange(target.value || undefined)}
    />
  );
  if (widget !== 'color') return input;
  return (
    <div className="row">
      <input
        type="color"
        aria-label={`Pick ${label}`}
        value={/^#[\da-f]{6}$/i.test(text) ? text : '#000000'}
        onChange={({ target }) => onChange(target.value)}
      />
      {input}
    </div>
  );
}

export function NumberInput(props: InputProps): ReactNode {
  const { control, shape } = props;
  const [text, change] = useTypedText(props, textOf, numberFrom);
  // A phone's number pad has no minus.
  const inputMode = (shape.schema.minimum ?? shape.schema.exclusiveMinimum ?? -1) >= 0 ? 'decimal' : undefined;
  return (
    <input
      {...control}
      inputMode={inputMode}
      autoComplete="off"
      placeholder={placeholderOf(shape)}
      value={text}
      onChange={({ target }) => change(target.value)}
    />
  );
}

interface JsonAreaProps extends TextareaHTMLAttributes<HTMLTextAreaElement> {
  text: string;
  onText: (text: string) => void;
}

export const JsonArea = ({ text, onText, ...attributes }: JsonAreaProps): ReactNode => (
  <textarea
    {...attributes}
    className="mono"
    rows={Math.min(24, text.split('\n').length + 2)}
    placeholder="JSON"
    spellCheck={false}
    value={text}
    onChange={({ target }) => onText(target.value)}
  />
);

function jsonFrom(text: string): unknown {
  try {
    return parseExactly(text);
  } catch (error) {
    return new Unparsed(text, `is not JSON: ${messageOf(error)}`, true);
  }
}

/** For what has no fields: any JSON. */
export function JsonInput(props: InputProps): ReactNode {
  const [text, change] = useTypedText(props, (value) => stringifyExactly(value, 2), jsonFrom);
  return <JsonArea {...props.control} text={text} onText={change} />;
}

/** The schema does not say whether 5 or "5" is meant, so the person does. */
export function UntypedInput(props: InputProps): ReactNode {
  const { label, value, onChange } = props;
  const [wantsJson, setJson] = useState(false);
  const isJson = wantsJson || (!isAbsent(value) && typeof value !== 'string');
  if (isJson && !wantsJson) setJson(true);
  function switchTo(json: boolean): void {
    setJson(json);
    if (value instanceof Unparsed) onChange(value.text);
    else if (!isAbsent(value)) onChange(json && typeof value === 'string' ? numberFrom(value) : textOf(value));
  }
  return (
    <div className="row untyped">
      {isJson ? <JsonInput {...props} /> : <TextInput {...props} />}
      <select
        aria-label={`Type of ${label.toLowerCase()}`}
        value={isJson ? 'JSON' : 'Text'}
        onChange={({ target }) => switchTo(target.value === 'JSON')}
      >
        <option>Text</option>
        <option>JSON</option>
      </select>
    </div>
  );
}

import { useState, type ReactNode } from 'react';
import { memberOf } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { isAbsent, isSame, messageOf, textOf } from '../values.js';
import type { InputProps } from './form-context.js';
import { numberFrom } from './form-values.js';

// A native control is used only while it can hold the value: a date input would blank a timestamp.
const NATIVE_TYPES: Record<string, RegExp> = {
  date: /^(\d{4,}-\d\d-\d\d)?$/,
  month: /^(\d{4,}-\d\d)?$/,
  password: /^/,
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
  const text = textOf(value);
  const widget = hint?.widget ?? shape.schema.format ?? (/password$/i.test(label) ? 'password' : '');
  // A one-line input drops line breaks.
  const [isMultiline] = useState(text.includes('\n'));
  if (isMultiline) return <TextArea {...props} />;

  const isTime = hint?.widget === 'time' && /^(\d\d:\d\d(:\d\d)?)?$/.test(text);
  const input = (
    <input
      {...control}
      type={isTime || (memberOf(NATIVE_TYPES, widget) as RegExp | undefined)?.test(text) ? widget : 'text'}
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

/** Keeps the text as it was typed, such as "1.", for as long as it stands for the value. */
function useTyped(
  value: unknown,
  format: (value: unknown) => string,
): [string, (text: string, value: unknown) => void] {
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const text = typed && isSame(typed.value ?? null, value ?? null) ? typed.text : isAbsent(value) ? '' : format(value);
  return [text, (text, value) => setTyped({ text, value })];
}

export function NumberInput({ control, shape, value, onChange }: InputProps): ReactNode {
  const [text, remember] = useTyped(value, textOf);
  function change(typed: string): void {
    const parsed = typed.trim() ? numberFrom(typed) : undefined;
    remember(typed, parsed);
    onChange(parsed);
  }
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

function localTime(value: unknown): string {
  const moment = new Date(textOf(value));
  return isNaN(+moment) ? '' : new Date(+moment - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** Shows a moment in the reader's time zone, and sends it in UTC. */
export function MomentInput({ control, value, onChange }: InputProps): ReactNode {
  const [text, remember] = useTyped(value, localTime);
  function change(typed: string): void {
    const moment = typed ? (new Date(typed).toJSON() ?? typed) : undefined;
    remember(typed, moment);
    onChange(moment);
  }
  return (
    <input {...control} type="datetime-local" step="any" value={text} onChange={({ target }) => change(target.value)} />
  );
}

/** For what has no fields: any JSON. The browser holds the form back while the text does not parse. */
export function JsonInput({ control, value, onChange }: InputProps): ReactNode {
  const [text, remember] = useTyped(value, (each) => JSON.stringify(each, null, 2));
  function change(area: HTMLTextAreaElement): void {
    try {
      const parsed: unknown = area.value.trim() ? JSON.parse(area.value) : undefined;
      area.setCustomValidity('');
      remember(area.value, parsed);
      onChange(parsed);
    } catch (error) {
      area.setCustomValidity(`This is not JSON: ${messageOf(error)}`);
      remember(area.value, value);
    }
  }
  const rows = Math.min(24, text.split('\n').length + 2);
  return (
    <textarea
      {...control}
      className="mono"
      rows={rows}
      placeholder="JSON"
      spellCheck={false}
      value={text}
      onChange={({ target }) => change(target)}
    />
  );
}

/** The schema does not say whether 5 or "5" is meant, so the person does. */
export function UntypedInput(props: InputProps): ReactNode {
  const { label, value, onChange } = props;
  const [isJson, setJson] = useState(!isAbsent(value) && typeof value !== 'string');
  function switchTo(json: boolean): void {
    setJson(json);
    if (!isAbsent(value)) onChange(json && typeof value === 'string' ? numberFrom(value) : textOf(value));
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

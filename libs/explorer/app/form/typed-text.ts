import { useState } from 'react';
import { Unparsed } from '../draft/entry.js';
import { isBlank, isSame } from '../values.js';
import type { InputProps } from './form-context.js';

/** A control's text, kept as it was typed, such as "1.", for as long as it stands for the value. */
export function useTypedText(
  { value, onChange }: InputProps,
  format: (value: unknown) => string,
  parse: (text: string) => unknown,
): [string, (text: string) => void] {
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  // The text may say less than the value, as of a moment's milliseconds. Typing it again changes nothing.
  const [first] = useState(() =>
    isBlank(value) || value instanceof Unparsed ? undefined : { text: format(value), value },
  );
  function change(text: string): void {
    const parsed = text === first?.text ? first.value : text.trim() ? parse(text) : undefined;
    setTyped({ text, value: parsed });
    onChange(parsed);
  }
  if (typed && (typed.value === undefined ? isBlank(value) : isSame(typed.value, value))) return [typed.text, change];
  return [value instanceof Unparsed ? value.text : value === undefined || value === null ? '' : format(value), change];
}

import type { InputHTMLAttributes, ReactNode, SyntheticEvent } from 'react';
import { Unparsed } from '../draft/entry.js';
import { say } from '../say.js';

/** Stands for what is half typed into a picker, which the browser reports as empty. */
const INCOMPLETE = '?';

export const incomplete = (text: string): Unparsed | undefined =>
  text.includes(INCOMPLETE) ? new Unparsed(text, say('is incomplete')) : undefined;

interface PickerProps extends InputHTMLAttributes<HTMLInputElement> {
  text: string;
  onText: (text: string) => void;
}

/** One of the browser's inputs for days and times. */
export function Picker({ text, onText, ...attributes }: PickerProps): ReactNode {
  function report({ currentTarget: { value, validity } }: SyntheticEvent<HTMLInputElement>): void {
    const now = validity.badInput ? INCOMPLETE : value;
    if (now !== text) onText(now);
  }
  // There is no change event between empty and half typed.
  return <input {...attributes} value={text === INCOMPLETE ? '' : text} onChange={report} onKeyUp={report} />;
}

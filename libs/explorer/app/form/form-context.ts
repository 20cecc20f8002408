import { createContext, useContext } from 'react';
import { memberOf, type UiHint } from '../../../client/internal.js';
import type { Path } from '../draft/entry.js';
import type { Shape } from '../shape.js';
import type { FieldError } from './refusal.js';

export interface FormSurroundings {
  /** The URL to which the hints' URLs are relative. */
  base: string;
  ui?: Record<string, UiHint>;
  errors: FieldError[];
  /** Room for what its fields load, for as long as the form is open. */
  loads: Map<string, Promise<unknown>>;
}

export const FormContext = createContext<FormSurroundings | undefined>(undefined);
export const useForm = (): FormSurroundings => useContext(FormContext)!;

export function hintAt(ui: FormSurroundings['ui'], path: Path): UiHint | undefined {
  const names = path.slice(1).filter((step) => typeof step === 'string');
  return memberOf(ui, names.join('.')) as UiHint | undefined;
}

export interface InputProps {
  shape: Shape;
  hint?: UiHint;
  label: string;
  isRequired: boolean;
  value: unknown;
  /** `undefined` says that the control is empty. */
  onChange: (value: unknown) => void;
  /** Ties the control to its label, help and errors. */
  control: { id: string; 'aria-describedby': string; 'aria-invalid': boolean; 'aria-required': boolean; list?: string };
}

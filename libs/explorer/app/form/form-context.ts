import { createContext, useContext } from 'react';
import type { UiHint } from '../../../client/internal.js';
import type { Shape } from '../shape.js';

/** From the top of a form's value, whose members are `query` and `body`. */
export type Path = (string | number)[];

export const keyOf = (path: Path): string => JSON.stringify(path.map(String));

export interface FormSurroundings {
  /** The URL to which the hints' URLs are relative. */
  base: string;
  ui?: Record<string, UiHint>;
  /** Sentences, by `keyOf` their path. */
  errors: Map<string, string[]>;
  isBodyAsJson: boolean;
  /** Room for what its fields load, for as long as the form is open. */
  loads: Map<string, Promise<unknown>>;
}

export const FormContext = createContext<FormSurroundings | undefined>(undefined);
export const useForm = (): FormSurroundings => useContext(FormContext)!;

/** The object or list in which a field lies. */
export const ParentContext = createContext<{ shape: Shape; label: string } | undefined>(undefined);

export interface InputProps {
  shape: Shape;
  hint?: UiHint;
  label: string;
  isRequired: boolean;
  value: unknown;
  onChange: (value: unknown) => void;
  /** Ties the control to its label, help and errors. */
  control: { id: string; 'aria-describedby': string; 'aria-invalid': boolean; 'aria-required': boolean; list?: string };
}

import type { ReactNode } from 'react';
import { parseExactly, stringifyExactly } from '../exact-json.js';
import { say } from '../say.js';
import type { Choice } from '../shape.js';
import { isAbsent, isSame, textOf } from '../values.js';
import type { InputProps } from './form-context.js';

interface SelectProps extends InputProps {
  choices: Choice[];
  placeholder?: string;
}

export function Select({ choices, placeholder, shape, control, value, onChange }: SelectProps): ReactNode {
  // A value that is not on offer still shows, or it would be sent unseen.
  const isOffered = isAbsent(value) || choices.some((choice) => isSame(choice.value, value));
  const all = isOffered ? choices : [...choices, { value, label: textOf(value) }];
  const fallback = all.find((choice) => isSame(choice.value, shape.schema.default));
  return (
    <select
      {...control}
      value={isAbsent(value) ? '' : stringifyExactly(value)}
      onChange={({ target }) => onChange(target.value ? parseExactly(target.value) : undefined)}
    >
      <option value="">{placeholder ?? (fallback && say('{0} (default)', fallback.label))}</option>
      {all.map((choice, index) => (
        <option key={index} value={stringifyExactly(choice.value)}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

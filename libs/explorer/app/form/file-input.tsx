import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { textOf } from '../values.js';
import type { InputProps } from './form-context.js';

export function FileInput({ control, shape, hint, value, onChange }: InputProps): ReactNode {
  const ref = useRef<HTMLInputElement>(null);
  const isMany = shape.kind === 'array';

  // A form that is drawn anew from a draft still shows the files that it holds.
  useLayoutEffect(() => {
    const held = new DataTransfer();
    for (const file of [value].flat()) if (file instanceof File) held.items.add(file);
    ref.current!.files = held.files;
  }, [value]);

  const change = (files: File[]): void => onChange(isMany && files.length ? files : files[0]);
  const accept = [hint?.options?.accept].flat().map(textOf).join();
  return (
    <input
      {...control}
      ref={ref}
      type="file"
      multiple={isMany}
      accept={accept || undefined}
      onChange={({ target }) => change([...(target.files ?? [])])}
    />
  );
}

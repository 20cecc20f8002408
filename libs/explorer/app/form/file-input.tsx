import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { textOf } from '../values.js';
import { fileFor, tokenFor } from './files.js';
import type { InputProps } from './form-context.js';

export function FileInput({ control, shape, hint, value, onChange }: InputProps): ReactNode {
  const ref = useRef<HTMLInputElement>(null);
  const isMany = shape.kind === 'array';

  // A form that is drawn anew, after a 412 or from a draft, still shows the files that it holds.
  useLayoutEffect(() => {
    const held = new DataTransfer();
    for (const file of [value].flat().map(fileFor)) if (file) held.items.add(file);
    ref.current!.files = held.files;
  }, [value]);

  function change(files: FileList | null): void {
    const tokens = [...(files ?? [])].map(tokenFor);
    onChange(isMany && tokens.length ? tokens : tokens[0]);
  }
  const accept = [hint?.options?.accept].flat().map(textOf).join();
  return (
    <input
      {...control}
      ref={ref}
      type="file"
      multiple={isMany}
      accept={accept || undefined}
      onChange={({ target }) => change(target.files)}
    />
  );
}

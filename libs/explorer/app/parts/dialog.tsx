import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { IconButton } from './icon.js';
import { Waiting } from './waiting.js';

interface DialogProps {
  title: string;
  subtitle?: ReactNode;
  /** A sheet is as high as the window, for forms that grow. */
  look: 'sheet' | 'box';
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, subtitle, look, onClose, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => {
      dialog.close();
      // The button that opened it may be gone, with the action that it stood for.
      setTimeout(() => document.activeElement === document.body && document.querySelector('h1')?.focus());
    };
  }, []);

  return (
    <dialog ref={ref} className={look} aria-labelledby={titleId} onClose={onClose}>
      <div className="dialog-head">
        <div>
          <h2 id={titleId}>{title}</h2>
          {subtitle}
        </div>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      <Waiting />
      {children}
    </dialog>
  );
}

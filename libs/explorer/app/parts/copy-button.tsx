import { useEffect, useState, type MouseEvent, type ReactNode } from 'react';
import { messageOf } from '../values.js';
import { Icon } from './icon.js';

async function copy(text: string, button: HTMLElement): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A page on plain http has no clipboard API.
  const area = Object.assign(document.createElement('textarea'), { value: text });
  button.after(area);
  area.select();
  const isCopied = document.execCommand('copy');
  area.remove();
  button.focus();
  if (!isCopied) throw new Error('The browser refused to copy.');
}

export function CopyButton({ label, text }: { label: string; text: () => string }): ReactNode {
  const [result, setResult] = useState<{ failure?: string }>();
  useEffect(() => {
    const timer = result && setTimeout(() => setResult(undefined), result.failure ? 5000 : 1500);
    return () => clearTimeout(timer);
  }, [result]);

  async function click({ currentTarget }: MouseEvent<HTMLElement>): Promise<void> {
    try {
      await copy(text(), currentTarget);
      setResult({});
    } catch (error) {
      setResult({ failure: messageOf(error) });
    }
  }

  return (
    <button type="button" className="quiet" title={result?.failure} onClick={(event) => void click(event)}>
      <Icon name={!result ? 'copy' : result.failure ? 'alert' : 'check'} />
      <span aria-live="polite">{!result ? label : result.failure ? 'Could not copy' : 'Copied'}</span>
    </button>
  );
}

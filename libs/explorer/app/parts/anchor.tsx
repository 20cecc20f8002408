import type { AnchorHTMLAttributes, MouseEvent, ReactNode } from 'react';
import { isLocal, webUrl } from '../address.js';
import { useCommands } from '../commands.js';

interface AnchorProps extends AnchorHTMLAttributes<HTMLAnchorElement> {
  href: string;
  base?: string;
}

/** The only way in which a URL from the API becomes clickable. Any but an http(s) one stays text. */
export function Anchor({ href, base, children, ...attributes }: AnchorProps): ReactNode {
  const { go } = useCommands();
  const url = webUrl(href, base);
  if (!url) return <span className={attributes.className}>{children}</span>;

  const follow = (event: MouseEvent): void => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(url);
  };
  const behaviour = isLocal(url) ? { onClick: follow } : { target: '_blank', rel: 'noreferrer' };
  return (
    <a {...attributes} href={url} {...behaviour}>
      {children}
    </a>
  );
}

import { createContext, useRef, type ReactNode } from 'react';
import type { Resource } from '../../../client/index.js';
import { useName } from '../names.js';
import { Anchor } from '../parts/anchor.js';
import { KEY_ENDING, relOf, type Related } from '../relations.js';
import { singular } from '../words.js';

/** The resource whose links say what the keys in a value stand for. */
export const OwnerContext = createContext<Resource<unknown> | undefined>(undefined);

/** "Customer ID" is "Customer" where names are shown in place of keys. */
export function relatedLabel(label: string, property: string, owner?: Resource<unknown>): string {
  if (!owner || !KEY_ENDING.test(property) || !relOf(owner, property)) return label;
  return label
    .replace(/(.+) IDs$/, (_, noun: string) => (singular(noun) === noun ? plural(noun) : noun))
    .replace(/ ID$/, '');
}

const plural = (noun: string): string => noun.replace(/(?<![aeiou])y$/, 'ie').replace(/(s|x|ch|sh)$/, '$1e') + 's';

export function RelatedName({ related, keyText }: { related: Related; keyText: string }): ReactNode {
  const ref = useRef<HTMLSpanElement>(null);
  const name = useName(related, ref);
  return (
    <Anchor href={related.url} title={name && `${name} (${keyText})`}>
      <span ref={ref}>{name ?? keyText}</span>
    </Anchor>
  );
}

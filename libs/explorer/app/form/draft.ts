import { useState } from 'react';
import { isRecord, methodOf } from '../../../client/internal.js';
import { authorization, onAuthorize } from '../authorization.js';
import type { Offer } from '../commands.js';
import type { Shape } from '../shape.js';
import { isCollection } from '../words.js';
import { rebased, startingValue } from './form-values.js';

interface Typed {
  start: unknown;
  value: unknown;
}

// Closing a form by a slip of the hand loses nothing. Drafts live in memory, and end with a sign-out.
const drafts = new Map<string, Typed>();
onAuthorize(() => authorization() || drafts.clear());

/** A form starts from the link's `payload`; one that changes a resource starts from that resource too. */
function startOf({ resource, link }: Offer, shape: Shape): unknown {
  const isEdit = /^(PUT|PATCH)$/.test(methodOf(link)) && !isCollection(resource) && isRecord(resource.data);
  const body =
    isEdit && shape.property('body').kind !== 'array'
      ? { ...(resource.data as object), ...link.payload }
      : link.payload;
  return startingValue(shape, { body });
}

interface Draft extends Typed {
  /** Changes when the value was replaced from outside the form. */
  edition: number;
  change: (value: unknown) => void;
  replace: (value: unknown) => void;
  discard: () => void;
}

/** What has been typed into a link's form. It follows the link when a newer version of the resource arrives. */
export function useDraft(offer: Offer, shape: Shape): Draft {
  const key = `${offer.rel} ${methodOf(offer.link)} ${offer.link.href}`;
  const restart = (earlier: Typed | undefined, edition: number): Typed & { edition: number; offer: Offer } => {
    const start = startOf(offer, shape);
    return { offer, edition, start, value: earlier ? rebased(earlier.value, earlier.start, start) : start };
  };
  const [state, setState] = useState(() => restart(drafts.get(key), 0));
  if (state.offer !== offer) setState(restart(state, state.edition + 1));

  const update = (value: unknown, editions: number): void => {
    drafts.set(key, { start: state.start, value });
    setState((current) => ({ ...current, value, edition: current.edition + editions }));
  };
  return {
    ...state,
    change: (value) => update(value, 0),
    replace: (value) => update(value, 1),
    discard: () => drafts.delete(key),
  };
}

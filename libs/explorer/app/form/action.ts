import { methodOf, newIdempotencyKey } from '../../../client/internal.js';
import { ofToken } from '../authorization.js';
import type { Offer } from '../commands.js';
import { isEdited, type Draft } from '../draft/draft.js';
import { sentFor, type Sent } from '../draft/outgoing.js';
import { createStore } from '../store.js';
import { isSame } from '../values.js';
import type { Refusal } from './refusal.js';

export interface ActionState {
  /** The latest that is known. The draft follows it as soon as its schemas are there. */
  offer: Offer;
  draft?: Draft;
  /** The draft is from an earlier opening of the form. */
  isKept?: boolean;
  /** What others have changed in the resource since the draft began. */
  changes?: [string, unknown][];
  /** Why the action can no longer be taken. */
  withdrawn?: string;
  isSending?: boolean;
  refusal?: Refusal;
  /** What went out in a request of which nothing says whether it was applied. */
  inDoubt?: Draft;
  /** It failed after its form was closed, and the user has not yet looked. */
  isUnseen?: boolean;
}

const actions = ofToken(() => new Map<string, Action>());
const updates = createStore(0);

function keyOf({ resource, rel, link }: Offer): string {
  const isAmbiguous = resource.links(rel).length > 1 || !(resource.can('self') || resource.response);
  return JSON.stringify([resource.url.split('?')[0], rel, methodOf(link), link.href, isAmbiguous && link.payload]);
}

/** All that is known of one action, from the first opening of its form until it succeeds or the token ends. */
export class Action {
  private readonly idempotencyKeys: [Sent, string][] = [];

  private constructor(
    readonly key: string,
    public state: ActionState,
  ) {}

  /** The action of a form that is being opened. */
  static open(offer: Offer): Action {
    const key = keyOf(offer);
    const action = actions().get(key) ?? new Action(key, { offer });
    actions().set(key, action);
    const { draft, isSending, isUnseen, inDoubt, changes } = action.state;
    if (isSending || isUnseen) action.update({ isUnseen: false });
    else if (draft && (inDoubt || isEdited(draft))) action.state = { offer, draft, isKept: true, inDoubt, changes };
    else action.state = { offer };
    return action;
  }

  /** False once it has succeeded, or its token has ended. */
  get isCurrent(): boolean {
    return actions().get(this.key) === this;
  }

  update(changes: Partial<ActionState>): void {
    this.state = { ...this.state, ...changes };
    updates.set(updates.get() + 1);
  }

  /** The same for the same values, since what was sent may have arrived. Undefined where the link asks for none. */
  idempotencyKeyFor(draft: Draft): string | undefined {
    if (!draft.offer.link.idempotency_key) return undefined;
    const sent = sentFor(draft);
    if (!this.idempotencyKeys.some(([each]) => isSame(each, sent)))
      this.idempotencyKeys.push([sent, newIdempotencyKey()]);
    return this.idempotencyKeys.find(([each]) => isSame(each, sent))![1];
  }

  end(): void {
    if (this.isCurrent) actions().delete(this.key);
    this.update({});
  }
}

/** This token's actions. The caller is drawn again when any of them changes. */
export function useActions(): Action[] {
  updates.use();
  return [...actions().values()];
}

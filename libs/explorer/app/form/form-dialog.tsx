import { useLayoutEffect, type ReactNode } from 'react';
import { methodOf } from '../../../client/internal.js';
import { carriedOver, draftFor, isIn } from '../draft/draft.js';
import { Method } from '../parts/badges.js';
import { Boundary } from '../parts/boundary.js';
import { Dialog } from '../parts/dialog.js';
import type { Shape } from '../shape.js';
import { useShape } from '../shapes.js';
import { linkLabel } from '../words.js';
import type { Action } from './action.js';
import { changesSince } from './latest.js';
import { LinkForm, type FormControls } from './link-form.js';
import { useLinkShape } from './link-shape.js';

const NONE: string[] = [];

const isLong = (body: Shape): boolean =>
  body.names.length > 3 ||
  [body, ...body.names.map((name) => body.property(name))].some(
    (each) => /array|variants/.test(each.kind) || (each !== body && each.kind === 'object'),
  );

/** Begins the action's draft, or carries it over to the latest offer. */
function follow(action: Action, shape: Shape, output: Shape): void {
  const { offer, draft, inDoubt, changes = [] } = action.state;
  if (draft?.offer === offer) return;
  const fresh = draftFor(offer, shape, { output });
  if (!draft) return action.update({ draft: fresh });

  const news = [...changes, ...changesSince(draft.offer, offer)];
  // A retry must keep its values, and so its idempotency key, even if the server now suggests others.
  if (inDoubt && fresh.held === undefined) return action.update({ draft: { ...draft, offer }, changes: news });
  try {
    // What a lost request has stored is no longer an edit, and what was typed since is one.
    const wasApplied = inDoubt?.start === draft.start && isIn(fresh, inDoubt);
    const edits = wasApplied ? { ...draft, start: inDoubt.entry } : draft;
    action.update({ draft: carriedOver(edits, fresh), changes: news, ...(wasApplied && { inDoubt: undefined }) });
  } catch {
    // JSON that does not parse stays on the version that it began from, whose tag it will be sent with.
    action.update({ offer: draft.offer, changes: news });
  }
}

function Content(controls: FormControls & { shape?: Shape }): ReactNode {
  const { action, shape } = controls;
  const { offer, draft } = action.state;
  const output = useShape(offer.resource.schemaUrl);
  useLayoutEffect(() => shape && output && follow(action, shape, output), [action, offer, shape, output]);
  return draft ? (
    <LinkForm {...controls} shape={draft.offer === offer ? shape : undefined} />
  ) : (
    <p className="empty">Loading…</p>
  );
}

/** The form for an action, or for a link with variables. */
export function FormDialog(controls: FormControls): ReactNode {
  const { offer, draft } = controls.action.state;
  const shape = useLinkShape(offer, NONE);
  const body = (shape ?? draft?.shape)?.property('body');
  const { rel, link } = offer;
  const subtitle = (
    <p className="row">
      <Method method={methodOf(link)} /> <code>{link.href}</code>
    </p>
  );
  return (
    <Dialog
      title={linkLabel(rel, link)}
      subtitle={subtitle}
      look={body && isLong(body) ? 'sheet' : 'box'}
      onClose={controls.onClose}
    >
      <Boundary>
        <Content {...controls} shape={shape} />
      </Boundary>
    </Dialog>
  );
}

import { useState, type ReactNode } from 'react';
import { methodOf } from '../../../client/internal.js';
import type { Offer } from '../commands.js';
import { Method } from '../parts/badges.js';
import { Boundary } from '../parts/boundary.js';
import { Dialog } from '../parts/dialog.js';
import type { Shape } from '../shape.js';
import { linkLabel } from '../words.js';
import type { Conflict } from './conflict.js';
import { LinkForm, type FormEndings } from './link-form.js';
import { useLinkShape } from './link-shape.js';

const NONE: string[] = [];

const isLong = (body: Shape): boolean =>
  body.names.length > 3 ||
  [body, ...body.names.map((name) => body.property(name))].some(
    (each) => /array|variants/.test(each.kind) || (each !== body && each.kind === 'object'),
  );

/** The form for an action, or for a link with variables. */
export function FormDialog({ offer: first, onDone, onClose }: FormEndings & { offer: Offer }): ReactNode {
  const [offer, setOffer] = useState(first);
  const [conflict, setConflict] = useState<Conflict>();
  const loaded = useLinkShape(offer, NONE);
  // While a newer link's schema loads, the form stays as it is.
  const [shape, setShape] = useState(loaded);
  if (loaded && loaded !== shape) setShape(loaded);

  function onConflict(next?: Conflict): void {
    setConflict(next);
    if (next) setOffer(next.offer);
  }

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
      look={shape && isLong(shape.property('body')) ? 'sheet' : 'box'}
      onClose={onClose}
    >
      <Boundary>
        {shape ? (
          <LinkForm {...{ offer, shape, conflict, onConflict, onDone, onClose }} />
        ) : (
          <p className="empty">Loading…</p>
        )}
      </Boundary>
    </Dialog>
  );
}

import type { ReactNode } from 'react';
import { methodOf } from '../../../client/internal.js';
import type { Offer } from '../commands.js';
import { holdsChoice } from '../draft/entry.js';
import { Anchor } from '../parts/anchor.js';
import { Notice, Violations } from '../parts/notice.js';
import { say } from '../say.js';
import { ANY_SHAPE, useShape } from '../shapes.js';
import { textOf } from '../values.js';
import { Value } from '../views/value.js';
import { inReadingOrder, propertyLabel, titleOf } from '../words.js';
import type { ActionState } from './action.js';
import { isAnswer } from './refusal.js';

export function Preface({ offer: { resource, link }, hasFields }: { offer: Offer; hasFields: boolean }): ReactNode {
  const isDestructive = methodOf(link) === 'DELETE';
  const description = textOf(link.description);
  if (hasFields && !isDestructive && !link.deprecation && !description) return null;
  return (
    <div className="dialog-body">
      {description && <p>{description}</p>}
      {link.deprecation && (
        <Notice tone="warning" title={say('This link is going away')}>
          <Anchor href={link.deprecation} base={resource.base}>
            {say('Read the notice')}
          </Anchor>
        </Notice>
      )}
      {isDestructive && <p>{say('Send this DELETE for {0}? There may be no way to undo it.', titleOf(resource))}</p>}
      {!isDestructive && !hasFields && <p>{say('This action takes no input.')}</p>}
    </div>
  );
}

/** What others have changed, and what is left for the user to do about it. */
export function Changes({ offer, draft, changes = [] }: ActionState): ReactNode {
  const shape = useShape(offer.resource.schemaUrl) ?? ANY_SHAPE;
  const values = new Map(changes);
  const hasClash = draft && holdsChoice(draft.entry);
  return (
    <>
      {hasClash && (
        <p>{say('You and someone else have changed the same thing. Choose a version where it is marked.')}</p>
      )}
      {values.size > 0 && (
        <ul className="violations">
          {inReadingOrder([...values.keys()], Object.fromEntries(values)).map((name) => (
            <li key={name}>
              {say('{0} is now', propertyLabel(shape.property(name), name))}{' '}
              <Value value={values.get(name)} shape={shape.property(name)} isBrief />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export const Doubt = ({ offer }: ActionState): ReactNode => (
  <p>
    <strong>{say('It may have been applied.')}</strong>{' '}
    {offer.link.idempotency_key
      ? say(
          'The same values can safely be sent again, as they go with the same Idempotency-Key. Others count as a new request.',
        )
      : say('Look at the page before you send it again, or it may be done twice.')}
  </p>
);

/** Why the last attempt failed. */
export function RefusalNotice(state: ActionState): ReactNode {
  const { refusal, withdrawn, inDoubt, changes } = state;
  if (!refusal) return null;
  const isOvertaken = refusal.isOvertaken && (changes ?? withdrawn);
  return (
    <Notice
      tone={isOvertaken || inDoubt ? 'warning' : 'bad'}
      title={
        isOvertaken
          ? `${refusal.status ?? refusal.title}: ${say('this has changed since you loaded it')}`
          : refusal.title
      }
    >
      {!isOvertaken && refusal.detail && <p>{refusal.detail}</p>}
      {inDoubt && refusal.isOvertaken && <p>{say('The change may be your own earlier attempt.')}</p>}
      {inDoubt && <Doubt {...state} />}
      {withdrawn && <p>{withdrawn}</p>}
      {isOvertaken && !withdrawn && !inDoubt && <p>{say('The form now holds your edits on the latest version.')}</p>}
      <Violations violations={refusal.unplaced} />
      {isAnswer(refusal) && <Changes {...state} />}
    </Notice>
  );
}

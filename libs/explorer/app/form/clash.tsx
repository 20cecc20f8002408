import type { ReactNode } from 'react';
import { valueOf, type Entry } from '../draft/entry.js';
import { say } from '../say.js';
import { Value } from '../views/value.js';
import type { FieldProps } from './field.js';

/** A place that the user and someone else have both changed. The form is not sent until one version is chosen. */
export function Clash({ place, label, onChange, theirs }: FieldProps & { theirs: Entry }): ReactNode {
  return (
    <div className="clash" role="group" aria-label={say('Both changed: {0}', label || say('Body'))}>
      <p>{say('Someone else has changed this too. Theirs:')}</p>
      <div>
        <Value value={valueOf(theirs)} shape={place.shape} />
      </div>
      <div className="row">
        <button type="button" onClick={() => onChange({ ...place.entry, theirs: undefined })}>
          {say('Keep mine')}
        </button>
        <button type="button" onClick={() => onChange({ ...theirs, removedBy: place.entry.removedBy })}>
          {say('Take theirs')}
        </button>
      </div>
    </div>
  );
}

const ROW_CLASHES = {
  me: say('Someone else has changed this row, and it may be one that you removed.'),
  them: say('You changed this row, and someone else has removed or replaced it.'),
};

export const RowClash = ({ place, label, onChange, onRemove }: FieldProps): ReactNode => (
  <div className="clash" role="group" aria-label={say('Both changed: {0}', label)}>
    <p>{ROW_CLASHES[place.entry.removedBy!]}</p>
    <div className="row">
      <button type="button" onClick={() => onChange({ ...place.entry, removedBy: undefined })}>
        {say('Keep the row')}
      </button>
      <button type="button" onClick={onRemove}>
        {say('Remove the row')}
      </button>
    </div>
  </div>
);

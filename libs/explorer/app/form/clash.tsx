import type { ReactNode } from 'react';
import { valueOf, type Entry } from '../draft/entry.js';
import { Value } from '../views/value.js';
import type { FieldProps } from './field.js';

/** A place that the user and someone else have both changed. The form is not sent until one version is chosen. */
export function Clash({ place, label, onChange, theirs }: FieldProps & { theirs: Entry }): ReactNode {
  return (
    <div className="clash" role="group" aria-label={`Both changed: ${label || 'the body'}`}>
      <p>Someone else has changed this too. Theirs:</p>
      <div>
        <Value value={valueOf(theirs)} shape={place.shape} />
      </div>
      <div className="row">
        <button type="button" onClick={() => onChange({ ...place.entry, theirs: undefined })}>
          Keep mine
        </button>
        <button type="button" onClick={() => onChange(theirs)}>
          Take theirs
        </button>
      </div>
    </div>
  );
}

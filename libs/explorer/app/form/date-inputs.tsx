import { useState, type ReactNode } from 'react';
import { Unparsed } from '../draft/entry.js';
import { nounIn, say } from '../say.js';
import { dayOf, isBlank, textOf } from '../values.js';
import type { InputProps } from './form-context.js';
import { incomplete, Picker } from './picker.js';
import { TextInput } from './text-inputs.js';
import { useTypedText } from './typed-text.js';

const PICKABLE = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

const isZoned = (text: string): boolean => !!PICKABLE.exec(text)?.[1];
const padded = (parts: number[]): string[] => parts.map((part) => String(part).padStart(2, '0'));

/** A moment in the reader's time zone. A day, or a time without a zone, is the same everywhere. */
function localText(value: unknown): string {
  const text = textOf(value);
  if (!isZoned(text)) return text.slice(0, 19);
  const at = new Date(text);
  const day = [String(at.getFullYear()).padStart(4, '0'), ...padded([at.getMonth() + 1, at.getDate()])];
  const time = padded([at.getHours(), at.getMinutes(), at.getSeconds()]);
  return `${day.join('-')}T${time.join(':').replace(/:00$/, '')}`;
}

function momentFrom(text: string): unknown {
  const moment = new Date(text).toJSON() as string | null;
  const exists = moment && localText(moment).slice(0, 16) === text.slice(0, 16);
  return exists ? moment : new Unparsed(text, say('is not a time that exists in your time zone'));
}

/** A picker would blank what it cannot hold, such as a week or 31 February. */
function isPickable(value: unknown): boolean {
  if (isBlank(value) || value instanceof Unparsed) return true;
  const text = textOf(value);
  const day = text.slice(0, 10);
  return PICKABLE.test(text) && !isNaN(Date.parse(text)) && new Date(day).toJSON().startsWith(day);
}

/** Once a value has needed a text field, it keeps it while the user types. */
function useIsText(value: unknown): boolean {
  const [wasText, setText] = useState(false);
  if (!wasText && !isPickable(value)) setText(true);
  return wasText;
}

const Zone = (): ReactNode => (
  <span className="help zone">{Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll('_', ' ')}</span>
);

/** Shows a moment in the reader's time zone, and sends it in UTC. */
export function MomentInput(props: InputProps): ReactNode {
  const [text, change] = useTypedText(props, localText, (typed) => incomplete(typed) ?? momentFrom(typed));
  if (useIsText(props.value) || text.length === 10) return <TextInput {...props} />;
  return (
    <div className="row moment">
      <Picker
        {...props.control}
        type="datetime-local"
        max="9999-12-31T23:59:59"
        step="any"
        text={text}
        onText={change}
      />
      <Zone />
    </div>
  );
}

/** For a member that takes a day alone too. Without a time it goes as that day, and a time without a zone gets none. */
export function DayInput(props: InputProps): ReactNode {
  const { control, label, value } = props;
  const [isFloating] = useState(typeof value === 'string' && value.length > 10 && !isZoned(value));
  const [text, change] = useTypedText(
    props,
    (each) => dayOf(each) ?? localText(each),
    (typed) => {
      if (typed.startsWith('T')) return new Unparsed(typed, say('needs a day for its time'));
      return incomplete(typed) ?? (isFloating || !typed.includes('T') ? typed : momentFrom(typed));
    },
  );
  if (useIsText(value)) return <TextInput {...props} />;

  const [day, time = ''] = text.split('T');
  const join = (day: string, time: string): void => change(time ? `${day}T${time}` : day);
  return (
    <div className="row moment">
      <Picker {...control} type="date" max="9999-12-31" text={day} onText={(typed) => join(typed, time)} />
      <Picker
        type="time"
        step="any"
        aria-label={say('Time of {0}, if any', nounIn(label))}
        text={time}
        onText={(typed) => join(day, typed)}
      />
      {time && !isFloating && <Zone />}
    </div>
  );
}

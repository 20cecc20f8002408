import { useEffect, useId, useRef, useState, type ReactNode, type SubmitEvent } from 'react';
import { patchDepthOf, topOf, type Draft } from '../draft/draft.js';
import { withMember } from '../draft/entry.js';
import { partsOf } from '../draft/place.js';
import { say } from '../say.js';
import { Field } from './field.js';
import { FormContext } from './form-context.js';
import type { Refusal } from './refusal.js';
import { JsonArea } from './text-inputs.js';

interface DraftFormProps {
  className: string;
  draft: Draft;
  refusal?: Refusal;
  /** What is typed while the form is on its way would be lost with its success. */
  isLocked?: boolean;
  onChange: (draft: Draft) => void;
  onSubmit: () => void;
  children: ReactNode;
}

function JsonBody({ draft, onChange }: Pick<DraftFormProps, 'draft' | 'onChange'>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{say('Body')}</label>
      <JsonArea
        id={id}
        aria-describedby={`${id}-help`}
        text={draft.json!}
        onText={(json) => onChange({ ...draft, json })}
      />
      <p id={`${id}-help`} className="help">
        {patchDepthOf(draft) && say('Only what you change is sent. A member that you leave out stays as it is.')}
      </p>
    </div>
  );
}

/** A draft's fields, with a refusal's errors at them. */
export function DraftForm(props: DraftFormProps): ReactNode {
  const { className, draft, refusal, isLocked, onSubmit, children } = props;
  const { resource, link } = draft.offer;
  const ref = useRef<HTMLFormElement>(null);
  const [loads] = useState(() => new Map<string, Promise<unknown>>());
  const onChange = (next: Draft): unknown => isLocked || props.onChange(next);

  useEffect(() => {
    if (!refusal) return;
    const note = ref.current!.querySelector('.notes > :is(.error, .clash)');
    const within = note?.parentElement!.querySelector('.clash') ?? note?.closest('[data-path]');
    within?.querySelector<HTMLElement>('input, select, textarea, button')?.focus();
  }, [refusal, draft.offer]);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onSubmit();
  }
  return (
    <FormContext value={{ base: resource.base, ui: link.ui, errors: refusal?.errors ?? [], loads }}>
      <form ref={ref} className={className} onSubmit={submit}>
        <div key={draft.start.id} className="fields">
          {partsOf(topOf(draft)).map((place) => {
            const name = String(place.path[0]);
            return name === 'body' && draft.json !== undefined ? (
              <JsonBody key="json" draft={draft} onChange={onChange} />
            ) : (
              <Field
                key={name}
                place={place}
                label=""
                onChange={(entry) => onChange({ ...draft, entry: withMember(draft.entry, name, entry) })}
              />
            );
          })}
        </div>
        {children}
      </form>
    </FormContext>
  );
}

import { useEffect, useState, type ReactNode } from 'react';
import { memberOf } from '../../../client/internal.js';
import { useAuthorization } from '../authorization.js';
import { client } from '../exchange.js';
import { say } from '../say.js';
import type { Choice } from '../shape.js';
import { dataOf, isSame, messageOf, textOf } from '../values.js';
import { nameOf, titleOf } from '../words.js';
import { useForm, type InputProps } from './form-context.js';
import { Select } from './select.js';
import { NumberInput, TextInput } from './text-inputs.js';

const MAX_CHOICES = 200;

interface Loaded {
  choices: Choice[];
  /** Why these are not all. */
  shortfall?: string;
}

async function loadChoices(href: string, base: string, property: string, wanted?: unknown[]): Promise<Loaded> {
  const choices: Choice[] = [];
  try {
    const collection = await client.get(new URL(href.replace(/\{[?&].*/, ''), base).href);
    for await (const item of collection.items()) {
      if (choices.length === MAX_CHOICES)
        return { choices, shortfall: `Only the first ${MAX_CHOICES} are suggested; any other can be typed.` };
      const value = memberOf(dataOf(item), property);
      if (value !== undefined)
        choices.push({ value, label: item.can('self') ? titleOf(item) : (nameOf(item.data) ?? textOf(value)) });
      if (wanted?.every((key) => choices.some((choice) => isSame(choice.value, key)))) break;
    }
  } catch (error) {
    return { choices, shortfall: `The choices could not be loaded (${messageOf(error)}).` };
  }
  const isAmbiguous = ({ label }: Choice): boolean => choices.filter((other) => other.label === label).length > 1;
  return {
    choices: choices.map((each) =>
      isAmbiguous(each) ? { ...each, label: `${each.label} (${textOf(each.value)})` } : each,
    ),
  };
}

/** A choice among the items of another collection, or among those of them that the schema lists. */
export function RelatedInput(props: InputProps): ReactNode {
  const { base, loads } = useForm();
  const { href = '', value: property = 'id' } = props.hint!.options!;
  const [loaded, setLoaded] = useState<Loaded>();
  const allowed = props.shape.choices;
  const key = JSON.stringify([href, property, allowed, useAuthorization()]);
  useEffect(() => {
    if (!loads.has(key))
      loads.set(
        key,
        loadChoices(
          href,
          base,
          property,
          allowed?.map(({ value }) => value),
        ),
      );
    void (loads.get(key) as Promise<Loaded>).then(setLoaded);
  }, [key, loads, href, base, property, allowed]);

  // A key whose name cannot be had is still a choice.
  const named = (choice: Choice): Choice => loaded?.choices.find(({ value }) => isSame(value, choice.value)) ?? choice;
  if (allowed) return <Select {...props} choices={allowed.map(named)} />;
  if (!loaded?.shortfall) {
    const placeholder = !loaded ? say('Loading…') : loaded.choices.length ? undefined : say('Nothing to choose from');
    return <Select {...props} choices={loaded?.choices ?? []} placeholder={placeholder} />;
  }
  const list = `${props.control.id}-choices`;
  const Input = props.shape.kind === 'string' ? TextInput : NumberInput;
  return (
    <>
      <Input {...props} control={{ ...props.control, list }} />
      <datalist id={list}>
        {loaded.choices.map(({ value, label }, index) => (
          <option key={index} value={textOf(value)} label={label} />
        ))}
      </datalist>
      <p className="help">{loaded.shortfall}</p>
    </>
  );
}

import type { FieldProps, RJSFSchema } from '@rjsf/utils';
import { useMemo, type ReactNode } from 'react';
import { isRecord } from '../../../client/internal.js';
import { Icon } from '../parts/icon.js';
import type { Shape } from '../shape.js';
import { isAbsent } from '../values.js';
import { ParentContext, type InputProps } from './form-context.js';
import { startingValue } from './form-values.js';

/** One level of a schema, for the form library to lay out. Each field then looks its own shape up, so schemas may recur. */
export function outlineOf(shape: Shape): RJSFSchema {
  if (shape.kind === 'object')
    return { type: 'object', properties: Object.fromEntries(shape.names.map((name) => [name, {}])) };
  const blank = startingValue(shape.item(), undefined) as RJSFSchema['default'];
  return { type: 'array', items: { default: blank }, maxItems: shape.schema.maxItems };
}

export interface PartProps {
  input: InputProps;
  /** What the form library gave the field. */
  field: FieldProps;
}

export function Members({ input: { shape, label, value }, field }: PartProps): ReactNode {
  const parent = useMemo(() => ({ shape, label }), [shape, label]);
  const schema = useMemo(() => outlineOf(shape), [shape]);
  const isList = shape.kind === 'array';
  const Layout = field.registry.fields[isList ? 'ArrayField' : 'ObjectField'];
  const formData = isList ? (Array.isArray(value) ? value : []) : isRecord(value) ? value : {};
  return (
    <ParentContext value={parent}>
      <Layout {...field} schema={schema} formData={formData} />
    </ParentContext>
  );
}

export function OptionalObject({ input, field }: PartProps): ReactNode {
  const { shape, label, value, onChange } = input;
  const isOpen = !isAbsent(value);
  return (
    <div className="list">
      {isOpen && <Members input={input} field={field} />}
      <button
        type="button"
        className="add"
        onClick={() => onChange(isOpen ? undefined : startingValue(shape, undefined))}
      >
        <Icon name={isOpen ? 'close' : 'plus'} />
        {isOpen ? 'Remove' : 'Add'} {label.toLowerCase()}
      </button>
    </div>
  );
}

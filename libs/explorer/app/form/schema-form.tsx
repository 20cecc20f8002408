// The package's index imports a test helper that needs Ajv.
import Form from '@rjsf/core/lib/components/Form.js';
import type { RJSFSchema, ValidatorType } from '@rjsf/utils';
import { useId, useMemo, type ReactNode } from 'react';
import type { JsonSchema } from '../../../client/index.js';
import { asJson, violationsOf } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { Field } from './field.js';
import { FormContext, ParentContext, type FormSurroundings } from './form-context.js';
import { outlineOf } from './members.js';
import { templates } from './templates.js';

// The library's own validator compiles schemas with eval, which the page's policy forbids.
const validator: ValidatorType = {
  isValid: (schema, value) => !violationsOf(schema as JsonSchema, asJson(value)).length,
  rawValidation: (schema, value) => ({ errors: violationsOf(schema as JsonSchema, asJson(value)) as never[] }),
  // What is sent is not quite what is typed, so the request is validated, not the form.
  validateFormData: () => ({ errors: [], errorSchema: {} }),
};
const fields = { SchemaField: Field };

interface SchemaFormProps {
  className: string;
  shape: Shape;
  /** Read once. To put other values in, give the form a new key. */
  initialValue: unknown;
  surroundings: FormSurroundings;
  onChange: (value: unknown) => void;
  onSubmit: (value: unknown) => void;
  children: ReactNode;
}

export function SchemaForm({
  className,
  shape,
  initialValue,
  surroundings,
  onChange,
  onSubmit,
  children,
}: SchemaFormProps): ReactNode {
  const parent = useMemo(() => ({ shape, label: '' }), [shape]);
  const schema = useMemo<RJSFSchema>(() => outlineOf(shape), [shape]);
  return (
    <FormContext value={surroundings}>
      <ParentContext value={parent}>
        <Form
          className={className}
          idPrefix={useId()}
          schema={schema}
          initialFormData={initialValue}
          validator={validator}
          fields={fields}
          templates={templates}
          experimental_componentUpdateStrategy="always"
          onChange={({ formData }) => onChange(formData)}
          onSubmit={({ formData }) => onSubmit(formData)}
        >
          {children}
        </Form>
      </ParentContext>
    </FormContext>
  );
}

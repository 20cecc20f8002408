import {
  factsOf,
  inputFields,
  shapeOf,
  type Class,
  type Facts,
  type ValidationOptions,
} from '../../../schema/index.js';
import { keyOf } from '../documents/keys.js';
import { targetResourceOf } from '../documents/related-links.js';
import type { Draft } from '../draft.js';
import type { FileField, Hint, Route } from '../model.js';
import { reportWrongPropertyOptions } from '../routes/checked-declarations.js';
import type { Input } from './types.js';

function choicesOf(
  draft: Draft,
  route: Route,
  fact: Facts['related'],
  where: string,
): Pick<Hint, 'choices' | 'options'> | undefined {
  const resource = targetResourceOf(draft, '@Related', fact.target, route.resource.version, where);
  if (!resource?.collection?.linked) return undefined;
  const key = keyOf(resource, shapeOf(resource.dto!, resource.collection.serialization), draft.findings);
  return { choices: resource.collection, options: { value: key?.name } };
}

function hintsOfClass(
  draft: Draft,
  route: Route,
  dto: Class,
  validation: ValidationOptions | undefined,
  prefix: string,
  ancestors: Class[],
): Hint[] {
  if (ancestors.includes(dto)) return [];
  reportWrongPropertyOptions(dto, draft.findings);
  const widgets = factsOf(dto, 'widget');
  const related = factsOf(dto, 'related');
  return inputFields(dto, validation).flatMap(({ property, name, nested, widget: needed }) => {
    const path = prefix + name;
    const fact = related.get(property);
    const choice = fact && choicesOf(draft, route, fact, `${dto.name}.${property}`);
    const declared = widgets.get(property);
    const widget = declared?.widget ?? (choice ? 'select' : needed);
    const options = declared?.options || choice ? { ...declared?.options, ...choice?.options } : undefined;
    return [
      ...(widget ? [{ path, widget, options, choices: choice?.choices }] : []),
      ...nested.flatMap((inner) => hintsOfClass(draft, route, inner, validation, `${path}.`, [...ancestors, dto])),
    ];
  });
}

export function hintsOf(draft: Draft, route: Route, inputs: Input[], files: FileField[]): Hint[] {
  return [
    ...inputs.flatMap(({ dto, key, validations }) =>
      dto ? hintsOfClass(draft, route, dto, validations[0], key ? `${key}.` : '', []) : [],
    ),
    ...files.map(({ name, accept }): Hint => ({
      path: name,
      widget: 'file',
      options: accept && { accept: accept.join(',') },
    })),
  ];
}

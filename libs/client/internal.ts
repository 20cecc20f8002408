// What the explorer and the commands share with the client. None of it is public.
export {
  isRecord,
  memberOf,
  NAMING_PROPERTIES,
  notesIn,
  pathOf,
  pointerTo,
  type UiHint,
  type Withheld,
} from '../wire/index.js';
export { newIdempotencyKey } from './idempotency.js';
export { asJson, essenceOf, isJsonType } from './json.js';
export { documentLinks, headerLinks, methodOf, withheldIn } from './links.js';
export { MAX_DOCUMENT_MEGABYTES, textOf } from './read-text.js';
export { strongTag } from './resource.js';
export { expand, variablesOf } from './template.js';
export { createTransport } from './transport.js';
export { unboundedViolationsOf, violationsOf } from './validation.js';

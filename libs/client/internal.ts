// What the explorer and the commands share with the client. None of it is public.
export { isRecord, memberOf, pathOf, type UiHint } from '../wire/index.js';
export { essenceOf, isJsonType } from './json.js';
export { documentLinks, headerLinks, methodOf } from './links.js';
export { expand, variablesOf } from './template.js';
export { createTransport } from './transport.js';
export { violationsOf } from './validation.js';

export { ENVELOPE_MEMBERS, type HalDocument, type Link, type Links, type UiHint } from './document.js';
export { DIALECT, type JsonSchema, type JsonType } from './json-schema.js';
export { isThenable, mapAll, then, type MaybePromise } from './maybe-promise.js';
export { MEDIA_TYPES } from './media-types.js';
export { pathOf, pointerTo, type Problem, type Violation } from './problem.js';
export { SNAPSHOT_FORMAT, SNAPSHOT_REL, type RelSnapshot, type Snapshot } from './snapshot.js';
export { violationsFrom } from './violations.js';

export { onlySent } from './only-sent.js';
export type { Doubt } from './is-default.js';
export { PatchPlace } from './patch-place.js';
export { ResourceMembers } from './resource-members.js';
export { withoutDroppedDefaults } from './schema-defaults.js';

export { onlySent, type Doubt } from './only-sent.js';
export { PatchPlace } from './patch-place.js';
export { ResourceMembers } from './resource-members.js';
export { withoutDroppedDefaults } from './schema-defaults.js';

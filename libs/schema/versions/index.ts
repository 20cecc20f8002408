export { driftFrom, type Drift } from './drift.js';
export { GENERATION, generationOf } from './generation.js';
export { inputReadability, outputReadability } from './readability.js';
export { readFrozenVersion, readFrozenVersions } from './read-frozen.js';
export { asSnapshot } from './snapshot-shape.js';
export { freezeVersion, type Freezing } from './write-frozen.js';
export { diffVersions, type VersionDiff } from './diff/diff-versions.js';
export { lenientAjv } from './lenient-ajv.js';

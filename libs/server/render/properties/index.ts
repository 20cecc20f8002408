export { compileProperties } from './compile-properties.js';
export { plainProperties } from './plain-properties.js';

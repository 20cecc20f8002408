export { compileProperties, writtenProperties } from './compile-properties.js';
export { plainProperties } from './plain-properties.js';

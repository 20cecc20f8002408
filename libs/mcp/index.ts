export type { Access } from './agent.js';
export { OutOfBounds, type Fetch } from './confine.js';
export { INSTALL_SDK, loadSdk, loadStdio, type Sdk } from './sdk.js';
export { createServer } from './server.js';

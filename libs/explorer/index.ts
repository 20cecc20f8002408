export { explorerAsset, explorerPage, type ExplorerFile, type ExplorerOptions } from './files.js';

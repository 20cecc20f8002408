export { concealerOf, onConcealed } from './concealment.js';
export { isSequelizeModel, mayBeConcealed } from './mapping.js';
export {
  hasOwnText,
  isBson,
  isUnloaded,
  isWrapper,
  mayBeUnloaded,
  refresh,
  scalarOf,
  unwrapped,
} from './references.js';

export { concealerOf, mayBeConcealed, onConcealed } from './concealment.js';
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

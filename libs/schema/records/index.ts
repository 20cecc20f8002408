export { concealerOf, mayBeConcealed, onConcealed } from './concealment.js';
export { hasOwnText, isBson, isUnloaded, isWrapper, mayBeUnloaded, scalarOf, unwrapped } from './references.js';

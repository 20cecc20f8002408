export { outcomesOf, THROWS } from './outcomes.js';
export {
  BLANK,
  EMPTY,
  holding,
  isTrimming,
  isTruthy,
  NUMBER,
  OBJECT,
  Text,
  VISIBLE,
  type TextMethod,
} from './stand-ins.js';
export { syntaxOf } from './syntax.js';

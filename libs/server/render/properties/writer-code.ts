import type { Field } from '../../../schema/output/index.js';

/**
 * What the text so far ends in. Joining and flattening cost by the fragment, so the punctuation that the text owes
 * is written as part of the next key: `","name":"` is one fragment.
 */
export const AFTER_VALUE = 0;
const IN_STRING = 1;
const BEFORE_OBJECT = 2;
const BEFORE_NEXT_OBJECT = 3;

const BEFORE_KEY = [',', '",', '{', ',{'];
const OWED = ['', '"', '{', ',{'];

/** Text from a declaration enters the code only here, as a string literal. */
const literal = (text: string): string => JSON.stringify(text);

const byState = (texts: string[]): string => {
  const [first, second, third, fourth] = texts.map(literal);
  return `(state === 0 ? ${first} : state === 1 ? ${second} : state === 2 ? ${third} : ${fourth})`;
};

const SET_ASIDE = `if (typeof text !== 'string') {
  parts = defer(parts, text);
  text = '';
}`;

/** For one property: is this an object that the slot has a writer for, and the loop over an array. */
const helpersCode = (n: number): string => `
  function fits${n}(value, trail) {
    if (typeof value !== 'object' || value === null || typeof value.then === 'function') return false;
    if (Object.getPrototypeOf(value) !== slot${n}.prototype && !slot${n}.adopt(value)) return false;
    return !isBackReference(trail, value, slot${n}.dto);
  }
  function appendItems${n}(text, items, outer) {
    const trail = { value: items, dto: undefined, outer };
    let parts;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      text = fits${n}(item, trail)
        ? slot${n}.appendObject(text, index === 0 ? ${BEFORE_OBJECT} : ${BEFORE_NEXT_OBJECT}, item, trail)
        : slot${n}.appendItem(index === 0 ? text : text + ',', item, trail);
      ${SET_ASIDE}
    }
    return parts === undefined ? text + ']' : joinDeferred(parts, text + ']');
  }`;

function memberCode({ name, property, stored, dynamic, content }: Field, n: number): string {
  const key = `${JSON.stringify(name)}:`;
  const keyWith = (start: string): string => byState(BEFORE_KEY.map((before) => before + key + start));
  const is = (type: string): string =>
    !dynamic && (content().conversion ?? type) === type ? `typeof value === '${type}'` : 'false';
  return `
    value = ${stored ? `source[${literal(property)}]` : `slot${n}.read(source)`};
    if (${is('string')}) {
      text = text + ${keyWith('"')} + escaped(value);
      state = ${IN_STRING};
    } else if (${is('number')}) {
      text = text + ${keyWith('')} + numberText(value);
      state = ${AFTER_VALUE};
    } else if (${is('boolean')}) {
      text += value ? ${keyWith('true')} : ${keyWith('false')};
      state = ${AFTER_VALUE};
    } else if (value !== undefined) {
      trail ??= { value: source, dto, outer };
      if (${!dynamic} && Array.isArray(value)) {
        text = appendItems${n}(text + ${keyWith('[')}, value, trail);
        state = ${AFTER_VALUE};
      } else if (${!dynamic && content().shape !== undefined} && fits${n}(value, trail)) {
        text = slot${n}.appendObject(text + ${keyWith('')}, ${BEFORE_OBJECT}, value, trail);
        state = ${AFTER_VALUE};
      } else if (typeof (value = slot${n}.write(value, trail)) === 'string') {
        text = text + ${keyWith('')} + value;
        state = ${AFTER_VALUE};
      } else if (value !== undefined) {
        text = appendLater(text + ${byState(OWED)}, ${literal(`,${key}`)}, value);
        state = ${AFTER_VALUE};
      }
      ${SET_ASIDE}
    }`;
}

/** The body of a function that returns the writer for these fields. `object-writer.ts` supplies its free names. */
export function writerCode(fields: Field[], closing: string): string {
  return `'use strict';
  const [${fields.map((_field, n) => `slot${n}`).join(', ')}] = slots;
  ${fields.map((_field, n) => helpersCode(n)).join('')}
  return function appendMembers(text, state, source, outer) {
    let value, trail, parts;
    ${fields.map(memberCode).join('')}
    text += ${byState(OWED.map((owed) => owed + closing))};
    return parts === undefined ? text : joinDeferred(parts, text);
  };`;
}

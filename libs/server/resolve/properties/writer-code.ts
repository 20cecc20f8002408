import type { Field } from '../../../schema/index.js';

/** For one property: is this an object that the slot has a writer for, and the loop over an array. */
const helpersCode = (n: number): string => `
  function fits${n}(value, trail) {
    if (typeof value !== 'object' || value === null || typeof value.then === 'function') return false;
    if (Object.getPrototypeOf(value) !== slot${n}.prototype && !slot${n}.adopt(value)) return false;
    return !isBackReference(trail, value, slot${n}.dto);
  }
  function writeObject${n}(value, trail) {
    trail.walk.count(slot${n}.field);
    output.byte(0x7b);
    slot${n}.writeMembers(value, trail);
    output.byte(0x7d);
  }
  function writeItems${n}(items, outer) {
    const trail = { value: items, dto: undefined, outer, walk: outer.walk };
    output.byte(0x5b);
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (index > 0) output.byte(0x2c);
      if (fits${n}(item, trail)) writeObject${n}(item, trail);
      else slot${n}.writeItem(item, trail);
    }
    output.byte(0x5d);
  }`;

function memberCode({ property, stored, dynamic, content }: Field, n: number): string {
  const is = (type: string): string =>
    !dynamic && !content().shape && (content().conversion ?? type) === type ? `typeof value === '${type}'` : 'false';
  // The one place where text from a declaration enters the code, as a string literal.
  const read = stored ? `source[${JSON.stringify(property)}]` : `slot${n}.read(source)`;
  return `
    value = ${read};
    if (${is('string')}) {
      output.next(key${n});
      output.string(value);
    } else if (${is('number')}) {
      output.next(key${n});
      output.number(value);
    } else if (${is('boolean')}) {
      output.next(key${n});
      output.ascii(value ? 'true' : 'false');
    } else if (value !== undefined) {
      trail ??= { value: source, dto, outer, walk };
      const waited = promised.count;
      if (${!dynamic && !content().union} && Array.isArray(value)) {
        output.next(key${n});
        writeItems${n}(value, trail);
      } else if (${!dynamic && content().shape !== undefined} && fits${n}(value, trail)) {
        output.next(key${n});
        writeObject${n}(value, trail);
      } else {
        slot${n}.writeMember(value, trail);
      }
      if (promised.count !== waited) promised.keep(slot${n}.field, source, value);
    }`;
}

/** The body of a function that returns the writer for these fields. `object-writer.ts` supplies its free names. */
export function writerCode(fields: Field[]): string {
  return `'use strict';
  ${fields.map((_field, n) => `const slot${n} = slots[${n}], key${n} = slot${n}.key;${helpersCode(n)}`).join('\n')}
  return function writeMembers(source, outer) {
    const { walk } = outer, { promised } = walk;
      let value, trail;
    ${fields.map(memberCode).join('')}
  };`;
}

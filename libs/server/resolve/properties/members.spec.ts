import fc from 'fast-check';
import { asMembers, memberSplitter, parseMembers, textIn } from './members.js';

const name = fc.constantFrom('id', 'i', 'é', '', '"', '\\', ',"id":', '{', ']');
const value = fc.anything({ key: name, values: [name, fc.integer(), fc.constant(null)] });

it('parts the named members from the others, whatever their values hold', () => {
  const property = fc.property(fc.dictionary(name, value), fc.array(name), (members, names) => {
    const { named, others } = memberSplitter(names)(textIn(asMembers(members)));
    const entries = Object.entries(members);
    expect(Object.entries(parseMembers(named))).toEqual(entries.filter(([key]) => names.includes(key)));
    expect(Object.entries(parseMembers(others))).toEqual(entries.filter(([key]) => !names.includes(key)));
  });
  fc.assert(property, { seed: 5, numRuns: 500 * Number(process.env.PROPERTY_SCALE ?? 1) });
});

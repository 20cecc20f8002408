import fc from 'fast-check';
import { Shape } from '../shape.js';
import { entryOf, holdsChoice, valueOf, withMember } from './entry.js';
import { merged } from './merge.js';

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const shape = new Shape({ type: 'array', items: { properties: { name: {}, a: {}, b: {} } } });
const entryFor = (rows) =>
  entryOf(
    shape,
    rows.map(({ id, ...row }) => row),
    rows,
  );

const steps = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'add', 'remove', 'move'), fc.nat(5)), { maxLength: 3 });

/** Applies steps to rows of any kind. Each value that it writes is its own, so that one can tell where it went. */
function applied<Row>(rows: Row[], list, who: string, make: (name) => Row, set: (row: Row, member, value) => Row) {
  return list.reduce((now: Row[], [step, place], count) => {
    const at = place % (now.length || 1);
    if (step === 'add') return now.toSpliced(place, 0, make(`${who}${count}`));
    if (!now.length) return now;
    if (step === 'move') return [now[at], ...now.toSpliced(at, 1)];
    return step === 'remove' ? now.toSpliced(at, 1) : now.with(at, set(now[at], step, `${who}${count}`));
  }, rows);
}

describe('merging two edits of a list', () => {
  it.each([true, false])('loses no change and invents none, or else asks (keys: %s)', (hasKeys) => {
    let unasked = 0;
    const row = (name) => ({ ...(hasKeys && { id: name }), name, a: 0, b: 0 });
    const property = fc.property(fc.nat(4), steps, steps, (size, mySteps, theirSteps) => {
      const stored = Array.from({ length: size }, (_, index) => row(`row${index}`));
      const base = entryFor(stored);
      const set = (entry, member, value) => withMember(entry, member, { ...entry.members.get(member), value });
      const mine = { ...base, rows: applied(base.rows, mySteps, 'my', (name) => entryFor([row(name)]).rows[0], set) };
      const theirs = entryFor(
        applied(stored, theirSteps, 'their', row, (each, member, value) => ({ ...each, [member]: value })),
      );

      const result = merged({ base, mine, theirs }, 'ask');
      if (holdsChoice(result)) return;
      unasked++;
      const [was, my, their, both] = [base, mine, theirs, result].map(
        (entry) => new Map((valueOf(entry) as any[]).map((each) => [each.name, each])),
      );
      expect(result.rows).toHaveLength(both.size);
      for (const name of new Set([...my.keys(), ...their.keys(), ...both.keys()])) {
        const [old, ...sides] = [was, my, their].map((rows) => rows.get(name));
        const changes = sides.flatMap((side) =>
          Object.entries(side ?? {}).filter(([key, value]) => value !== old?.[key]),
        );
        const isRemoved = old && sides.includes(undefined);
        expect(both.get(name)).toEqual(isRemoved ? undefined : { ...old, ...Object.fromEntries(changes) });
        expect(changes).toHaveLength(isRemoved ? 0 : new Map(changes).size);
      }
      const orderIn = (rows) => [...rows.keys()].filter((name) => was.has(name) && both.has(name)).join();
      expect(orderIn(both)).toBe([my, their].map(orderIn).find((order) => order !== orderIn(was)) ?? orderIn(was));
    });
    fc.assert(property, { seed: 3, numRuns: 2000 * SCALE });
    expect(unasked).toBeGreaterThan(1500 * SCALE);
  });

  it('asks where a server has numbered its rows anew', () => {
    const base = entryFor([
      { id: 1, name: 'tea' },
      { id: 2, name: 'pot' },
    ]);
    const mine = { ...base, rows: base.rows.with(0, withMember(base.rows[0], 'a', entryOf(new Shape(), 5))) };
    const theirs = entryFor([{ id: 1, name: 'pot' }]);
    expect(merged({ base, mine, theirs }, 'ask').theirs).toBe(theirs);
  });
});

import { isSame } from '../values.js';
import { valueOf, type Entry } from './entry.js';

export interface Versions<T> {
  /** What the form began from. */
  base: T;
  mine: T;
  /** The server's latest. */
  theirs: T;
}

const isEqual = (a: Entry, b: Entry): boolean => isSame(valueOf(a), valueOf(b));
const isAscending = (numbers: number[]): boolean => numbers.every((each, at) => !at || numbers[at - 1] < each);

/** Their row for each of the base's, by its key or else its content. Undefined where the two point different ways. */
function partnersOf(base: Entry[], theirs: Entry[]): Map<Entry, Entry> | undefined {
  const hasKey = (rows: Entry[], { key }: Entry): Entry[] => (key ? rows.filter((row) => row.key === key) : []);
  const partners = new Map<Entry, Entry>();
  for (const row of base) {
    const [their, ...twins] = hasKey(theirs, row);
    if (their && !twins.length && hasKey(base, row).length === 1) partners.set(row, their);
  }
  // Some servers number their rows anew at each write.
  const changed = [...partners].filter(([row, their]) => !isEqual(row, their));
  const gone = base.filter((row) => !partners.has(row));
  const unused = theirs.filter((their) => ![...partners.values()].includes(their));
  const [left, arrived] = [
    [...changed.map(([row]) => row), ...gone],
    [...changed.map(([, their]) => their), ...unused],
  ];
  const hasShifted = ([row, their]: [Entry, Entry]): boolean =>
    left.some((each) => isEqual(each, their)) || arrived.some((each) => isEqual(each, row));
  if (changed.some(hasShifted)) return undefined;

  for (const row of gone) {
    const index = unused.findIndex((their) => isEqual(their, row));
    if (index >= 0) partners.set(row, unused.splice(index, 1)[0]);
  }
  return partners;
}

/** `rows` in their order, with each further one of `others` before the row that follows it there. */
function woven(rows: Entry[], others: Entry[]): Entry[] {
  const result = [...rows];
  let next = result.length;
  for (const row of others.toReversed()) {
    if (!result.includes(row)) result.splice(next, 0, row);
    next = result.indexOf(row);
  }
  return result;
}

/** A list with both sides' changes. Undefined where their order would be a guess, so that the user is asked. */
export function mergedRows(
  { base, mine, theirs }: Versions<Entry[]>,
  merge: (row: Versions<Entry>) => Entry,
): Entry[] | undefined {
  const partners = partnersOf(base, theirs);
  if (!partners) return undefined;
  const inMine = (row: Entry): number => base.findIndex(({ id }) => id === row.id);
  const inTheirs = (row: Entry): number => base.findIndex((each) => partners.get(each) === row);
  const theirNew = theirs.filter((row) => inTheirs(row) < 0);
  const hasMoved = (positions: number[]): boolean => !isAscending(positions.filter((at) => at >= 0));
  const iMoved = hasMoved(mine.map(inMine));
  if (iMoved && hasMoved(theirs.map(inTheirs))) return undefined;

  const survivors: (Entry | undefined)[] = [];
  const keysLast = [...partners].some(([row, their]) => row.key && row.key === their.key);
  // Without lasting keys, a row that they changed looks like one removed and one added.
  const mayBeAmongNew = theirNew.length > 0 && !keysLast;
  let hasLostTrack = false;
  for (const row of base) {
    const [my, their] = [mine.find(({ id }) => id === row.id), partners.get(row)];
    if (my && !their && iMoved && mayBeAmongNew) return undefined;
    hasLostTrack ||= !my && !their && mayBeAmongNew && !!(row.members ?? row.rows);
    if (my && their) survivors.push({ ...merge({ base: row, mine: my, theirs: their }), removedBy: my.removedBy });
    else if (my) survivors.push(isEqual(my, row) ? undefined : { ...my, removedBy: 'them' });
    else survivors.push(!their || isEqual(their, row) ? undefined : { ...their, removedBy: 'me' });
  }

  // A row that both have added is there once: theirs may be this form's own, whose answer was lost.
  const twinOf = (row: Entry): Entry => {
    const index = theirNew.findIndex((their) => isEqual(their, row));
    return index < 0 ? row : theirNew.splice(index, 1)[0];
  };
  const myRows = mine.flatMap((row) => (inMine(row) < 0 ? twinOf(row) : (survivors[inMine(row)] ?? [])));
  const asNew = (row: Entry): Entry => (hasLostTrack && theirNew.includes(row) ? { ...row, removedBy: 'me' } : row);
  const theirRows = theirs.flatMap((row) => (inTheirs(row) < 0 ? asNew(row) : (survivors[inTheirs(row)] ?? [])));
  return iMoved ? woven(myRows, theirRows) : woven(theirRows, myRows);
}

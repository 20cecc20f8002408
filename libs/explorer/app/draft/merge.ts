import { isAbsent, isSame } from '../values.js';
import { emptyEntry, holdsChoice, valueOf, type Entry } from './entry.js';
import { mergedRows, type Versions } from './merge-rows.js';

/** What becomes of a place that both sides changed: the user is asked, or what they typed stands. */
export type OnClash = 'ask' | 'keep-mine';

const rowsOf = ({ rows, members, value }: Entry): Entry[] | undefined =>
  rows ?? (!members && isAbsent(value) ? [] : undefined);

function mergedMembers({ base, mine, theirs }: Versions<Entry>, onClash: OnClash): Entry | undefined {
  if (!base.members || !mine.members || !theirs.members) return undefined;
  const members = new Map<string, Entry>();
  for (const name of new Set([...theirs.members.keys(), ...mine.members.keys()])) {
    const [was, my, their] = [base, mine, theirs].map((each) => each.members!.get(name) ?? emptyEntry());
    const member = merged({ base: was, mine: my, theirs: their }, onClash);
    if (theirs.members.has(name) || member !== their) members.set(name, member);
  }
  return { ...theirs, members };
}

function mergedList(versions: Versions<Entry>, onClash: OnClash): Entry | undefined {
  const [base, mine, theirs] = [rowsOf(versions.base), versions.mine.rows, rowsOf(versions.theirs)];
  const rows = base && mine && theirs && mergedRows({ base, mine, theirs }, (row) => merged(row, onClash));
  return rows && { ...versions.theirs, value: undefined, rows };
}

/** Carries the edits that lead from `base` to `mine` over to `theirs`, whose identities the result takes. */
export function merged(versions: Versions<Entry>, onClash: OnClash): Entry {
  const { base, mine, theirs } = versions;
  const [was, my, their] = [base, mine, theirs].map(valueOf);
  const isUndecided = !!mine.theirs;
  const isUntouched = isSame(my, was);
  if (isUntouched ? !holdsChoice(mine) : isSame(my, their)) return theirs;

  const isAlike = !isUndecided && mine.variant === base.variant && theirs.variant === base.variant;
  const inParts = isAlike && (mergedMembers(versions, onClash) ?? mergedList(versions, onClash));
  const isClash = isUndecided || (onClash === 'ask' && !isSame(was, their));
  return inParts || { ...mine, id: theirs.id, key: theirs.key, theirs: isClash ? theirs : undefined };
}

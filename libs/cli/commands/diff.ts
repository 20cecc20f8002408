import { diffVersions, GENERATION, type VersionDiff } from '../../schema/versions/index.js';
import { isUrl, openSnapshot } from '../fetch-snapshot.js';
import { timeLimitOf, within } from '../time-limit.js';
import type { Command } from './command.js';

const HEADINGS = {
  breaking: 'Breaking',
  unjudged: 'Cannot be judged, so counted as breaking',
  compatible: 'Not breaking',
  cosmetic: 'Names and wording only',
};

/** Each schema has the timeout to itself, and there may be thousands. */
const TIMEOUTS_IN_ALL = 5;

export const diff: Command = {
  operands: ['OLD', 'NEW'],
  summary: 'List what changed between two versions, and whether it breaks clients.',
  details: [
    "OLD and NEW are each the root URL of a Halyard API, or a frozen version's folder, such as schemas/1.0.0.",
    'Names the semver step that is due. Exits 1 on a breaking change, also when the version has taken that step.',
  ],
  async run([before, after], http) {
    const [old, current, time] = [await openSnapshot(before, http), await openSnapshot(after, http), timeLimitOf(http)];
    const compare = (): VersionDiff => diffVersions(old, current, (work) => within(time, work, 'judging that'));
    const result = within(time * TIMEOUTS_IN_ALL, compare, 'Comparing the two versions');
    return { failed: result.breaking, lines: [...linesOf(result), ...generationNotes(result, after)], result };
  },
};

function linesOf({ from, to, changes, step }: VersionDiff): string[] {
  if (changes.length === 0) return [`No changes from ${from} to ${to}.`];
  const sections = Object.entries(HEADINGS).flatMap(([effect, heading]) => {
    const lines = changes.filter((change) => change.effect === effect).map((it) => `  ${it.subject}: ${it.message}`);
    return lines.length > 0 ? [`${heading}:`, ...lines, ''] : [];
  });
  const verdict = step.made ? `${to} takes it` : `${to} does not take it; use ${step.next}`;
  return [...sections, `A ${step.due} step from ${from} is due. ${verdict}.`];
}

function generationNotes({ from, to, generations, changes }: VersionDiff, after: string): string[] {
  const notes: string[] = [];
  if (changes.length > 0 && generations.from !== generations.to) {
    notes.push(
      `${from} is of schema generation ${generations.from} and ${to} of ${generations.to}, ` +
        'so some changes may come from Halyard itself. Clients see those too.',
    );
  }
  if (isUrl(after) && generations.to < GENERATION) {
    notes.push(
      `${after} serves ${to} in schema generation ${generations.to}, and this release is of ${GENERATION}. ` +
        'If those are frozen files, its code may differ from them: raise its version, and compare again.',
    );
  }
  return notes;
}

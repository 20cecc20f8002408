import { freezeVersion, GENERATION, generationOf, type Freezing } from '../../schema/versions/index.js';
import { fetchSnapshot } from '../fetch-snapshot.js';
import { timeLimitOf, within } from '../time-limit.js';
import type { Command } from './command.js';

const WORDING: Record<Freezing['outcome'], (freezing: Freezing) => string[]> = {
  frozen: ({ version, folder }) => [`Froze version ${version} in ${folder}.`],
  unchanged: ({ version, folder }) => [`Version ${version} is already frozen in ${folder}, and has not changed.`],
  refused: ({ version, folder, contradictions }) => [
    `Version ${version} is already frozen in ${folder}, and the running API differs:`,
    ...contradictions.map((line) => `  ${line}`),
    'Nothing was written. Give the API a new version; "halyard diff" names the step that is due.',
  ],
};

/** `running` is the generation that the API's snapshot names. */
function generationNote({ outcome, generation }: Freezing, running: number): string[] {
  if (outcome === 'refused' && generation !== running) {
    return [
      `The folder is of schema generation ${generation} and the API of ${running}, so Halyard itself may be the cause.`,
    ];
  }
  // An API that runs a frozen version serves its files, so to find no difference says nothing of its code.
  if (outcome !== 'refused' && generation < GENERATION) {
    return [
      `It is of schema generation ${generation}. Under this release, of generation ${GENERATION}, ` +
        'a changed schema is then only a warning at start-up. Raise the version and freeze again.',
    ];
  }
  return [];
}

export const freeze: Command = {
  operands: ['URL', 'FOLDER'],
  summary: "Write the running version's schemas and rels to FOLDER/<version>.",
  details: [
    "URL is the root of a Halyard API. Commit the folder, and give it to the module's frozenSchemas option.",
    'A frozen version is never overwritten. Exits 1 if the API differs from it.',
  ],
  async run([url, folder], http) {
    const snapshot = await fetchSnapshot(url, http);
    const freezing = freezeVersion(snapshot, folder, (work) =>
      within(timeLimitOf(http), work, 'Comparing the API with its frozen version'),
    );
    const lines = [...WORDING[freezing.outcome](freezing), ...generationNote(freezing, generationOf(snapshot))];
    return { failed: freezing.outcome === 'refused', lines, result: freezing };
  },
};

import { freezeVersion, type Freezing } from '../../schema/versions/index.js';
import { fetchSnapshot } from '../fetch-snapshot.js';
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

export const freeze: Command = {
  operands: ['URL', 'FOLDER'],
  summary: "Write the running version's schemas and rels to FOLDER/<version>.",
  details: [
    "URL is the root of a Halyard API. Commit the folder, and give it to the module's frozenSchemas option.",
    'A frozen version is never overwritten. Exits 1 if the API differs from it.',
  ],
  async run([url, folder], http) {
    const freezing = freezeVersion(await fetchSnapshot(url, http), folder);
    return { failed: freezing.outcome === 'refused', lines: WORDING[freezing.outcome](freezing), result: freezing };
  },
};

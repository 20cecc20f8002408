import { contradictions, readFrozenVersions } from '../../../schema/index.js';
import type { Snapshot } from '../../../wire/index.js';
import type { Findings } from '../findings.js';
import type { Api } from '../model.js';
import type { Settings } from '../settings.js';
import { snapshotOf } from './snapshot.js';

export function frozenVersionsOf({ frozenSchemas }: Settings, findings: Findings): Map<string, Snapshot> {
  try {
    return new Map(
      (frozenSchemas ? readFrozenVersions(frozenSchemas) : []).map((snapshot) => [snapshot.version, snapshot]),
    );
  } catch (error) {
    findings.problem(
      'HalModule frozenSchemas',
      (error as Error).message,
      'Point it at the folder that `halyard freeze` wrote, and ship that folder.',
    );
    return new Map();
  }
}

export function reportContradictions(api: Api, findings: Findings): void {
  const { version } = api.settings;
  const frozen = api.frozen.get(version);
  if (!frozen) return;
  const changes = contradictions(frozen, JSON.parse(JSON.stringify(snapshotOf(api))) as Snapshot);
  if (changes.length === 0) return;
  const what = [`version ${version} is frozen, and the code now differs from it:`, ...changes].join('\n      ');
  findings.problem(
    'HalModule',
    what,
    'Undo the change, or raise the version; `halyard diff` names the step that is due.',
  );
}

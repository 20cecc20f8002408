import { driftFrom, readFrozenVersions, type Drift } from '../../../schema/index.js';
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

interface Report {
  stops: boolean;
  /** Follows "version 1.0.0". */
  what: string;
  fix: string;
}

const REPORTS: Record<Drift['cause'], Report> = {
  change: {
    stops: true,
    what: 'is frozen, and the code now differs from it:',
    fix: 'Undo the change, or raise the version; `halyard diff` names the step that is due.',
  },
  downgrade: {
    stops: true,
    what: 'was frozen with a later release of Halyard, and this one gives other schemas:',
    fix: 'Upgrade nestjs-halyard, or raise the version.',
  },
  upgrade: {
    stops: false,
    what: 'was frozen with an earlier release of Halyard, and this one gives other schemas:',
    fix: 'The frozen ones are served, and a change of your own to a schema does not stop start-up. Raise the version and freeze again.',
  },
  build: {
    stops: false,
    what: 'was frozen from a build in which Halyard could read more, or less, of a @Transform or a @ValidateIf:',
    fix: 'The frozen schemas are served. If you changed that function, raise the version and freeze again; otherwise freeze the build that you deploy.',
  },
  wording: {
    stops: false,
    what: 'is frozen, and its titles, descriptions or examples now differ:',
    fix: 'The frozen ones are served. To publish the new ones, raise the version and freeze again.',
  },
};

/** An upgrade can touch every schema, and a warning is logged at each start. */
const MOST_IN_A_WARNING = 10;

function shortened(lines: string[]): string[] {
  const more = lines.length - MOST_IN_A_WARNING;
  return more > 0 ? [...lines.slice(0, MOST_IN_A_WARNING), `and ${more} more`] : lines;
}

export function reportContradictions(api: Api, findings: Findings): void {
  const { version } = api.settings;
  const frozen = api.frozen.get(version);
  const drift = frozen && driftFrom(frozen, JSON.parse(JSON.stringify(snapshotOf(api))) as Snapshot);
  if (!drift) return;
  const { stops, what, fix } = REPORTS[drift.cause];
  const listing = (lines: string[]): string => [`version ${version} ${what}`, ...lines].join('\n      ');
  if (stops) findings.problem('HalModule', listing(drift.lines), fix);
  else findings.warn('frozen-drift', 'HalModule', `${listing(shortened(drift.lines))}\n   `, fix);
}

import { semver } from '../../../on-demand/index.cjs';
import { breaksClients, type Change } from './change.js';

export interface VersionStep {
  /** The least step that the changes call for. */
  due: 'major' | 'minor' | 'patch' | 'none';
  /** The lowest version that takes it. */
  next: string;
  /** The new version is at least that. */
  made: boolean;
}

const STEPS = ['major', 'minor', 'patch'] as const;

export function versionStep(before: string, after: string, changes: Change[]): VersionStep {
  if (changes.length === 0) return { due: 'none', next: before, made: true };
  const { major, minor, inc, gt, gte } = semver();
  const weight = changes.some(breaksClients) ? 0 : changes.some(({ effect }) => effect === 'compatible') ? 1 : 2;
  // As in npm's caret ranges, each leading zero moves every step one place to the right.
  const zeros = major(before) > 0 ? 0 : minor(before) > 0 ? 1 : 2;
  const due = STEPS[Math.min(weight + zeros, 2)];
  const next = inc(before, due) ?? before;
  // 2.0.0-rc.1 has taken the step to 2.0.0.
  const release = after.replace(/[-+].*/, '');
  return { due, next, made: gt(after, before) && gte(release, next) };
}

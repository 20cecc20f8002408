import type { ResultType } from '../../api/decorator-options.js';
import type { Findings } from '../findings.js';
import type { Route } from '../model.js';

/** Reports a `@Returns` that would have no effect. `type` is what the route turns out to return. */
export function reportIdleReturns(
  { name, declared: { returns }, streamsEvents }: Route,
  type: ResultType | undefined,
  findings: Findings,
): void {
  if (!returns || typeof type !== 'string') return;
  if (returns.type === 'nothing' && type === 'raw')
    findings.problem(name, "it has @Returns('nothing'), but its answer is raw.", 'Remove @Returns.');
  // Each event of such a stream is a document.
  if (streamsEvents && returns.options.events) return;
  for (const option of ['unwrap', 'links'] as const) {
    if (returns.options[option])
      findings.problem(name, `@Returns has ${option}, but the route sends no document.`, `Remove ${option}.`);
  }
}

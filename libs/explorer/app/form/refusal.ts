import type { Violation } from '../../../client/index.js';
import { topOf, type Draft } from '../draft/draft.js';
import { valueOf } from '../draft/entry.js';
import { breachesIn, faultsIn, pathTo, violationAt } from '../draft/outgoing.js';
import { takesFiles } from '../draft/parts.js';
import { placesIn, type Place } from '../draft/place.js';
import type { Exchange } from '../exchange.js';
import { say } from '../say.js';
import { isSame } from '../values.js';
import { fileFault } from './field-notes.js';
import { hintAt } from './form-context.js';

/** A violation at a field. It follows a row that moves, and goes once the field holds another value. */
export interface FieldError {
  entryId: number;
  value: unknown;
  violation: Violation;
}

/** Why a form was not sent, or not accepted. */
export interface Refusal {
  status?: number;
  /** The resource has changed since the form began. */
  isOvertaken?: boolean;
  title: string;
  detail?: string;
  errors: FieldError[];
  /** The violations that no field on screen stands for. */
  unplaced: Violation[];
}

export const plainRefusal = (title: string, detail?: string): Refusal => ({ title, detail, errors: [], unplaced: [] });

/** The server's word, and not the form's own. */
export const isAnswer = (refusal?: Refusal): boolean => !!(refusal?.status ?? refusal?.isOvertaken);

function placed(draft: Draft, violations: Violation[]): Pick<Refusal, 'errors' | 'unplaced'> {
  const places = placesIn(topOf(draft)).filter(({ path }) => draft.json === undefined || path[0] === 'query');
  const found = violations.map((violation) => {
    const path = pathTo(violation);
    const holds = ({ path: steps, entry }: Place): boolean =>
      steps.every((step, at) => String(step) === path[at]) &&
      (steps.length === path.length || !(entry.members ?? entry.rows));
    return { violation, entry: path.length ? places.find(holds)?.entry : undefined };
  });
  return {
    errors: found.flatMap(({ violation, entry }) =>
      entry ? { entryId: entry.id, value: valueOf(entry), violation } : [],
    ),
    unplaced: found.filter(({ entry }) => !entry).map(({ violation }) => violation),
  };
}

function fileFaultsIn(draft: Draft): Violation[] {
  return placesIn(topOf(draft)).flatMap(({ shape, path, entry }) => {
    const files = takesFiles(shape) ? [entry.value].flat().filter((each) => each instanceof File) : [];
    const detail = files.length ? fileFault(files, shape, hintAt(draft.offer.link.ui, path)) : undefined;
    return detail ? { ...violationAt(path, 'file', ''), detail } : [];
  });
}

/** What can be known to be wrong without asking the server. */
export async function refusalBeforeSending(draft: Draft): Promise<Refusal | undefined> {
  const faults = [...faultsIn(draft), ...fileFaultsIn(draft)];
  const isNews = (breach: Violation): boolean =>
    !faults.map(pathTo).some((path) => isSame(path, pathTo(breach).slice(0, path.length)));
  const violations = [...faults, ...(await breachesIn(draft)).filter(isNews)];
  if (!violations.length) return undefined;
  return { title: say('Not sent: mend the marked fields'), ...placed(draft, violations) };
}

export const refusalFrom = (draft: Draft, { problem, failure }: Exchange): Refusal => ({
  status: problem?.status,
  isOvertaken: problem?.status === 412,
  title: problem ? `${problem.status} ${problem.problem.title}` : say('No answer'),
  detail: problem?.problem.detail ?? failure,
  ...placed(draft, problem?.errors ?? []),
});

import { memoized } from '../../wire/index.js';
import type { Site } from '../exchange/site.js';
import type { DocumentPlan } from '../model/model.js';
import { output } from '../resolve/properties/output.js';

// What every format needs to write JSON to `output`.

export type Member = [name: string, value: unknown];

/** A value that is a function writes itself, and one that is undefined is left out. */
export function writeMember(name: string, value: unknown): void {
  if (value === undefined) return;
  output.separate();
  output.string(name);
  output.ascii(':');
  if (typeof value === 'function') (value as () => void)();
  else output.json(JSON.stringify(value));
}

export function writeObject(members: object): void {
  output.ascii('{');
  for (const [name, value] of Object.entries(members)) writeMember(name, value);
  output.ascii('}');
}

export function writeList<T>(values: T[], write: (value: T) => void): void {
  output.ascii('[');
  for (let index = 0; index < values.length; index++) {
    if (index > 0) output.ascii(',');
    write(values[index]);
  }
  output.ascii(']');
}

export const writeOneOrMany = <T>(values: T[], many: boolean, write: (value: T) => void): void =>
  many ? writeList(values, write) : write(values[0]);

/** Keeps what is the same for every item of a plan. It holds a site's URLs and words, so it is forgotten with the site. */
export function bySiteAndPlan<T>(
  make: (document: DocumentPlan, site: Site) => T,
): (document: DocumentPlan, site: Site) => T {
  const made = memoized((site: Site) => memoized((document: DocumentPlan) => make(document, site)));
  return (document, site) => made(site)(document);
}

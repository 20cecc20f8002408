import type { Shape } from '../../../schema/index.js';
import { documentsOf, listsOf } from '../../model/documents/all-documents.js';
import type { Findings } from '../../model/findings.js';
import type { NamedSchema, Route } from '../../model/model.js';
import { isKeyword } from './terms.js';

/** The properties at the top of a document that a processor would take for its own, such as `@id`. */
export function keywordNamesIn(routes: Route[]): { schema: NamedSchema; member: string }[] {
  const tops: { schema: NamedSchema; shape: Shape }[] = [
    ...documentsOf(routes),
    ...listsOf(routes).flatMap(({ schema, meta }) => (meta ? { schema, shape: meta } : [])),
  ];
  return tops.flatMap(({ schema, shape }) =>
    shape.fields.filter(({ name }) => isKeyword(name)).map(({ member }) => ({ schema, member })),
  );
}

export function reportKeywordNames(routes: Route[], findings: Findings): void {
  for (const { member } of keywordNamesIn(routes)) {
    findings.warn(
      'invalid-member-name',
      member,
      'JSON-LD would read its name as a keyword, so that format leaves it out.',
      'Rename it with @Expose({ name }).',
    );
  }
}

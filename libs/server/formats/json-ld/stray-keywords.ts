import { isRecord, memberOf, memoized } from '../../../wire/index.js';
import type { Api } from '../../model/model.js';
import { contextsOf, fileOf } from './contexts.js';
import { AS_JSON, isKeyword, type Terms } from './terms.js';

// A value may differ from its declaration, such as a Map where one object is declared. Its keys may then be keywords
// that the context does not guard against.

const termsByFile = memoized(
  (api: Api) => new Map(Object.entries(contextsOf(api)).map(([name, all]) => [fileOf({ name }), all['@context']])),
);

/** `scopes`: the terms in force, the innermost first. */
function isStray(name: string, value: unknown, scopes: Terms[], api: Api): boolean {
  if (isKeyword(name)) return true;
  if (typeof value !== 'object' || value === null) return false;
  const definition = scopes.find((terms) => Object.hasOwn(terms, name))?.[name];
  const { '@type': type, '@context': scoped } = isRecord(definition) ? definition : ({} as Terms);
  if (definition === null || type === '@json') return false;
  const own = typeof scoped === 'string' ? termsByFile(api).get(scoped) : (scoped as Terms | undefined);
  const inner = own ? [own, ...scopes] : scopes;
  const objects = ([value] as unknown[]).flat(Infinity).filter(isRecord);
  return objects.some((object) => Object.entries(object).some(([key, member]) => isStray(key, member, inner, api)));
}

/** Terms for the members in which a processor would meet a keyword. Undefined where there are none. */
export function strayTermsOf(document: Record<string, unknown>, schemaName: string, api: Api): Terms | undefined {
  const terms = contextsOf(api)[schemaName]['@context'];
  const names = Object.keys(document).filter((name) => !isKeyword(name) && isStray(name, document[name], [terms], api));
  if (names.length === 0) return undefined;
  return Object.fromEntries(
    names.map((name) => [name, { '@id': (memberOf(terms, name) as Terms | undefined)?.['@id'], ...AS_JSON }]),
  );
}

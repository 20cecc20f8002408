import { isDeepStrictEqual } from 'node:util';
import { isRecord, memoized } from '../../../wire/index.js';
import type { Api } from '../../model/model.js';
import { contextsOf, fileOf } from './contexts.js';
import { keywordNamesIn } from './keyword-names.js';
import type { Terms } from './terms.js';

// A version that an earlier release froze keeps its contexts, which read free-form values as RDF.

const holdsJson = (definition: unknown): boolean =>
  isRecord(definition) && (definition['@type'] === '@json' || Object.values(definition).some(holdsJson));

/** What the context's URL gives. */
export const servedTermsOf = (api: Api, name: string): Terms =>
  (api.frozen.get(api.settings.version)?.contexts[name] ?? contextsOf(api)[name])['@context'] as Terms;

/** By schema name: the terms that keep values from being read as RDF, and that its served context lacks. */
export const missingTermsOf = memoized((api: Api): Map<string, Terms> => {
  const missing = new Map<string, Terms>();
  for (const [name, { '@context': running }] of Object.entries(contextsOf(api))) {
    const served = servedTermsOf(api, name);
    const terms = Object.entries(running).filter(
      ([term, definition]) => holdsJson(definition) && !isDeepStrictEqual(definition, served[term]),
    );
    if (terms.length > 0) missing.set(name, Object.fromEntries(terms));
  }
  return missing;
});

/** The schemas whose documents, with all that they embed, are safe to read by the served context alone. */
export const selfSufficientOf = memoized((api: Api): Set<string> => {
  const contexts = Object.entries(contextsOf(api));
  const unsafe = new Set([
    ...missingTermsOf(api).keys(),
    ...keywordNamesIn(api.routes).map(({ schema }) => schema.name),
  ]);
  for (const name of unsafe) {
    const embedsIt = (definition: unknown): boolean =>
      isRecord(definition) && definition['@context'] === fileOf({ name });
    for (const [holder, context] of contexts) if (Object.values(context['@context']).some(embedsIt)) unsafe.add(holder);
  }
  return new Set(contexts.map(([name]) => name).filter((name) => !unsafe.has(name)));
});

import { groupBy, isRecord, memberOf, memoized, then, type MaybePromise } from '../../wire/index.js';
import { digest } from '../exchange/tags.js';
import { documentsOf } from '../model/documents/all-documents.js';
import type { Api, DocumentPlan } from '../model/model.js';
import { isPresent } from './links.js';
import { bytesIn, type Span } from './properties/output.js';
import { Promised } from './properties/promised.js';
import { asMembers, fromMembers, writtenProperties } from './properties/written-properties.js';

const LENGTH = 16;

const textOf = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : `${value as string}`);

function documentOfSelf(document: DocumentPlan): DocumentPlan {
  const result = document.resource?.self?.result;
  return result?.kind === 'single' ? result.document : document;
}

/** What two views of one value have in common; undefined where that is nothing. */
function commonTo(one: unknown, other: unknown): unknown {
  if (Array.isArray(one) && Array.isArray(other) && one.length === other.length)
    return one.map((item, index) => commonTo(item, other[index]));
  if (!isRecord(one) || !isRecord(other)) return one === other ? one : undefined;
  return Object.fromEntries(
    Object.entries(one).map(([name, member]) => [name, commonTo(member, memberOf(other, name))]),
  );
}

/**
 * Stands for a resource's `@Revision`, else for those of its `properties` that self shows too. A hash gives away what
 * it was made from to anybody who can guess, so the state holds nothing that this document hides; and `If-Match` tells
 * whether a guess is right, so it holds nothing that self hides.
 */
export function stateOf(
  document: DocumentPlan,
  resource: object,
  properties?: Span,
  promised?: Promised,
): MaybePromise<string> {
  const revision =
    document.revision === undefined ? undefined : (resource as Record<string, unknown>)[document.revision];
  if (isPresent(revision)) return digest(`${textOf(document.key?.read(resource))} ${textOf(revision)}`, LENGTH);
  const { shape } = documentOfSelf(document);
  return then(properties ?? writtenProperties(document.shape, resource, promised), (own) =>
    shape === document.shape
      ? digest(bytesIn(own), LENGTH)
      : then(writtenProperties(shape, resource, promised), (ofSelf) =>
          digest(bytesIn(asMembers(commonTo(fromMembers(ofSelf), fromMembers(own)) as object)), LENGTH),
        ),
  );
}

/** For each self, one document for each other shape in which its resource goes out. */
const otherViewsOf = memoized((api: Api) => {
  const others = documentsOf(api.routes).filter((document) => document.shape !== documentOfSelf(document).shape);
  return groupBy(others, documentOfSelf);
});

/** Whether a resource, as self gave it, passes a test of its state in any view: a tag passes whichever route it came from. */
export async function hasState(
  api: Api,
  self: DocumentPlan,
  resource: object,
  test: (state: string) => boolean,
): Promise<boolean> {
  const promised = new Promised();
  if (test(await stateOf(self, resource, undefined, promised))) return true;
  for (const view of otherViewsOf(api).get(self) ?? []) {
    try {
      if (test(await stateOf(view, resource, undefined, promised))) return true;
    } catch {
      // That view's getters may need more than self loads.
    }
  }
  return false;
}

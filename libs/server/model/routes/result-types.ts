import type { ResultType } from '../../api/decorator-options.js';
import { answersByItself, documentedResultOf } from '../../nest/read/responses.js';
import { returnsOnlyStreams } from '../../nest/read/streams.js';
import type { Draft } from '../draft.js';
import type { NamedSchema, Route } from '../model.js';

export const isRaw = ({ nest, parameters, method, declared }: Route): boolean =>
  declared.returns?.type === 'raw' || method === 'HEAD' || method === 'OPTIONS' || answersByItself(nest, parameters);

/** True under `@Returns('nothing')`. On a route that merely has no resource, a result is a mistake and is not dropped. */
export const dropsItsResult = ({ result, declared }: Route): boolean =>
  result.kind === 'nothing' && declared.returns !== undefined;

/** Beside `unwrap`, Swagger may name the envelope's class. A list or a resource is never one. */
function documentedTypeOf({ resources }: Draft, { nest, unwrap }: Route): ResultType | undefined {
  const type = documentedResultOf(nest);
  const isSure = !unwrap || Array.isArray(type) || resources.some(({ dto }) => dto === type);
  return isSure ? type : undefined;
}

/** What a route returns, by its declarations and then by its role. Undefined where it has no resource to return. */
export function resultTypeOf(draft: Draft, route: Route): ResultType | undefined {
  const { declared, role, method, resource } = route;
  if (isRaw(route)) return 'raw';
  if (declared.returns) return declared.returns.type;
  if (role === 'self') return resource.dto;

  const documented = documentedTypeOf(draft, route);
  if (role === 'collection') return Array.isArray(documented) ? documented : [resource.dto!];
  if (documented || (method !== 'GET' && method !== 'ALL')) return documented ?? resource.dto;
  if (returnsOnlyStreams(route.nest)) return 'raw';

  const orMarkIt =
    resource.dto && !(resource.self && resource.collection) ? ' Or mark it @Self() or @Collection().' : '';
  const unknown = `Halyard cannot tell what ${method} ${route.path.text} returns.`;
  const fix = `Declare it: @Returns(Dto), @Returns([Dto]) or @Returns('raw').${orMarkIt}`;
  // A minifier may have renamed `StreamableFile` since the freeze. If the route sent a document then, the frozen rels differ.
  route.mustStream = draft.isFrozen;
  if (route.mustStream) draft.findings.warn('frozen-drift', route.name, `${unknown} Only a stream goes out.`, fix);
  else draft.findings.problem(route.name, unknown, fix);
  return 'raw';
}

export function resultSchemaOf({ result }: Route): NamedSchema | undefined {
  if (result.kind === 'list') return result.schema;
  return result.kind === 'single' ? result.document.schema : undefined;
}

/** The schema that a document or a body passes in a media type. */
export const schemaIn = (mediaType: string, named: NamedSchema): NamedSchema => named.inFormat[mediaType] ?? named;

/** The statuses with which a resource's self goes out as `Location`. */
export const hasLocation = (status: number): boolean => status === 201 || status === 202;

/** 201 only where something new can be located. */
export function usualStatusOf({ method, role, result }: Route): number {
  if (result.kind === 'raw') return method === 'POST' ? 201 : 200;
  if (result.kind === 'nothing') return 204;
  return method === 'POST' && role !== 'item' && result.kind === 'single' && result.document.self ? 201 : 200;
}

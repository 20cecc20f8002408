import { isBson, isUnloaded, lineageOf, type Class, type Field, type Shape } from '../../schema/index.js';
import { isObject, isRecord, isThenable, memoized, type Members } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { missingKey } from '../exchange/keys.js';
import type { Api, DocumentPlan } from '../model/model.js';
import { watchPromises } from './watch-promises.js';

const DECLARE_IT =
  "Return the resource, or declare the result: @Returns(Dto), @Returns([Dto]) or @Returns('raw'). For an envelope, set unwrap.";

/** For each class, the nearest one in its lineage that a controller serves. */
const servedClassesOf = memoized((api: Api) => {
  const served = new Set(api.resources.map(({ dto }) => dto));
  return memoized((type: Class): { served: Class | undefined } => ({
    served: lineageOf(type).find((ancestor) => served.has(ancestor)),
  }));
});

const hasDeclaredProperty = ({ fields }: Shape, value: object): boolean =>
  fields.some(({ property }) => property in value);

/** With no key to go by, any declared property tells the resource from an envelope. */
export function hasKey({ key, shape }: DocumentPlan, value: unknown): value is object {
  // An ObjectId has an `id` too.
  if (!isRecord(value) || isBson(value)) return false;
  if (key) return (value[key.property] ?? key.read(value) ?? undefined) !== undefined;
  return Object.keys(value).length === 0 || hasDeclaredProperty(shape, value);
}

/** The other resource of which the value is an instance. */
function otherClassOf({ shape: { dto }, resource }: DocumentPlan, value: object, api: Api): Class | undefined {
  const type: unknown = value.constructor;
  if (type === dto || type === Object || typeof type !== 'function' || !resource || value instanceof dto) return;
  const { served } = servedClassesOf(api)(type as Class);
  return served === resource.dto ? undefined : served;
}

/** It is this resource, though perhaps not the whole of it. */
export const isResource = (document: DocumentPlan, value: unknown, api: Api): value is object =>
  hasKey(document, value) && !otherClassOf(document, value, api);

/** The properties that every whole record holds besides its key. */
export const heldFieldsOf = memoized(({ shape, key }: DocumentPlan): Field[] =>
  shape.fields.filter((field) => field.property !== key?.property && field.expected().isHeld),
);

export function lacks(record: object, property: string): boolean {
  const value = (record as Members)[property];
  // Reading a lazy relation starts a query that nobody may await.
  if (isThenable(value)) watchPromises(value);
  return value === undefined;
}

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return 'an array';
  if (!isObject(value)) return value === null || value === undefined ? String(value) : `a ${typeof value}`;
  if (isBson(value)) return `a key (${value.constructor.name})`;
  return `an object with ${Object.keys(value).slice(0, 5).join(', ') || 'no properties'}`;
}

export function wrongResult(value: unknown, expected: string, exchange: Exchange, otherFix = ''): Error {
  return exchange.mistake(`it gave ${describeValue(value)} where ${expected} was expected.`, DECLARE_IT + otherFix);
}

/** For a value that is almost the resource, such as a row without its key: what it is, and the fix. */
function nearMiss({ key, shape }: DocumentPlan, value: unknown): [what: string, fix: string] | undefined {
  if (!isRecord(value)) return undefined;
  if (isBson(value) || isUnloaded(value)) return ['a reference that is not loaded', 'Load the record, or populate it.'];
  const isRow = '_id' in value || hasDeclaredProperty(shape, value);
  return key && isRow ? missingKey(value, key.property) : undefined;
}

function refusal(document: DocumentPlan, value: unknown, exchange: Exchange, holder: Field | undefined): Error {
  const { name } = document.shape.dto;
  const expected = `a ${name}${document.key ? ` with its ${document.key.property}` : ''}`;
  const other = isObject(value) && otherClassOf(document, value, exchange.api);
  const declareOther = holder ? 'Name that class in @Embedded.' : `Declare it: @Returns(${other && other.name}).`;
  const known = other ? [`a ${other.name}`, declareOther] : nearMiss(document, value);
  if (!known && !holder)
    return wrongResult(
      value,
      expected,
      exchange,
      exchange.request.method === 'GET' ? '' : ' A write may also return nothing.',
    );
  const [what, fix] = known ?? [
    describeValue(value),
    Array.isArray(value) ? `For several, write @Embedded(() => [${name}]).` : 'Let it hold the record or its key.',
  ];
  return exchange.mistake(
    `${holder ? `${holder.member} holds` : 'it gave'} ${what} where ${other ? `a ${name}` : expected} was expected.`,
    fix,
  );
}

/** A convention guessed the class of this value. This is where a wrong guess shows. `holder` is the property that embeds it. */
export function assertResource(
  document: DocumentPlan,
  value: unknown,
  exchange: Exchange,
  holder?: Field,
): asserts value is object {
  if (!isResource(document, value, exchange.api) || isUnloaded(value)) throw refusal(document, value, exchange, holder);
}

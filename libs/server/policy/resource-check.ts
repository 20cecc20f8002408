import { lineageOf, type Class } from '../../schema/index.js';
import { memoized } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Api, DocumentPlan } from '../model/model.js';

type Members = Record<string, unknown>;

const DECLARE_IT =
  "Return the resource, or declare the result: @Returns(Dto), @Returns([Dto]) or @Returns('raw'). For an envelope, set unwrap.";

/** For each class, the nearest one in its lineage that a controller serves. */
const servedClassesOf = memoized((api: Api) => {
  const served = new Set(api.resources.map(({ dto }) => dto));
  return memoized((type: Class): { served: Class | undefined } => ({
    served: lineageOf(type).find((ancestor) => served.has(ancestor)),
  }));
});

/** With no key to go by, any declared property tells the resource from an envelope. */
export function hasKey({ key, shape }: DocumentPlan, value: unknown): boolean {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  if (key) return ((value as Members)[key.property] ?? key.read(value) ?? undefined) !== undefined;
  return Object.keys(value).length === 0 || shape.fields.some(({ property }) => property in value);
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object' || value === null)
    return value === null || value === undefined ? String(value) : `a ${typeof value}`;
  return `an object with ${Object.keys(value).slice(0, 5).join(', ') || 'no properties'}`;
}

export function wrongResult(value: unknown, expected: string, exchange: Exchange, otherFix = ''): Error {
  return exchange.mistake(`it gave ${describe(value)} where ${expected} was expected.`, DECLARE_IT + otherFix);
}

/** A convention guessed the class of this value. This is where a wrong guess shows. */
export function assertResource(document: DocumentPlan, value: unknown, exchange: Exchange): asserts value is object {
  const { dto } = document.shape;
  if (!hasKey(document, value)) {
    const expected = `a ${dto.name}${document.key ? ` with its ${document.key.property}` : ''}`;
    throw wrongResult(
      value,
      expected,
      exchange,
      exchange.request.method === 'GET' ? '' : ' A write may also return nothing.',
    );
  }
  const type: unknown = (value as object).constructor;
  if (type === dto || type === Object || typeof type !== 'function' || !document.resource || value instanceof dto)
    return;
  const { served } = servedClassesOf(exchange.api)(type as Class);
  if (served)
    throw exchange.mistake(
      `it gave a ${served.name} where a ${dto.name} was expected.`,
      `Declare it: @Returns(${served.name}).`,
    );
}

import { types } from 'node:util';
import { isObject, isRecord, type Members } from '../../wire/index.js';
import { classOf } from '../class.js';
import { isBson } from './references.js';

/** The same value in another spelling: a number as text, a date as a timestamp. */
function isRespelled(value: unknown, shown: unknown): boolean {
  if (typeof shown === 'object' && !types.isDate(shown)) return false;
  if (types.isDate(value)) return new Date(shown as string).getTime() === value.getTime();
  return typeof value !== 'string' && shown !== '' && Number(shown) === Number(value);
}

/** A part of a Mongoose document, which its parent's transform sees as plain JSON. */
const isSubdocument = (value: object): value is { toJSON(): Members } =>
  'toJSON' in value && ('$isSubdocument' in value || '$__isNested' in value || '$isDocumentArrayElement' in value);

function membersAsShown(value: object, own: Members, shown: Members, onHidden: () => void): object {
  const changed = Object.entries(own).flatMap(([name, member]): [string, unknown][] => {
    const kept = asShown(member, shown[name], onHidden);
    return Object.is(kept, member) ? [] : [[name, kept]];
  });
  if (changed.length === 0) return value;
  const members = Object.fromEntries(changed);
  if (own === value) return { ...own, ...members };
  const toJSON = (): Members => ({ ...own, ...members });
  return Object.create(value, Object.getOwnPropertyDescriptors({ ...members, toJSON })) as object;
}

/**
 * A value less what its owner's JSON, `shown`, leaves out of it or masks. Another record stays whole, since its own class
 * and `toJSON` decide for it.
 */
export function asShown(value: unknown, shown: unknown, onHidden: () => void): unknown {
  if (value === undefined || Object.is(value, shown)) return value;
  const hide = (): undefined => void onHidden();
  if (shown === undefined)
    return isRecord(value) && !classOf(value) && Object.keys(value).length === 0 ? value : hide();
  if (value === null) return value;
  if (shown === null) return hide();
  if (typeof value === 'string' && typeof shown === 'string') return shown;
  if (!isObject(value) || types.isDate(value)) return isRespelled(value, shown) ? value : hide();
  if (isBson(value)) return typeof shown === 'object' ? value : shown;
  if (Array.isArray(value)) {
    if (!Array.isArray(shown) || shown.length !== value.length) return hide();
    const items = Array.from(value, (item, index) => asShown(item, shown[index], onHidden));
    return items.every((item, index) => Object.is(item, value[index])) ? value : items;
  }
  const own = isSubdocument(value) ? value.toJSON() : classOf(value) ? undefined : (value as Members);
  if (!own) return value;
  return isRecord(shown) ? membersAsShown(value, own, shown, onHidden) : hide();
}

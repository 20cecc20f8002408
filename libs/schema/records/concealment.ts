// What an ORM keeps out of JSON. On an entity, a validation rule is about requests,
// and does not mean that the value may be sent.

import { isRecord, isThenable } from '../../wire/index.js';
import { descendsFrom, type Class } from '../class.js';
import { asShown } from './as-shown.js';
import { jsonReaderOf, type Row } from './json-reader.js';
import { declarersOf, hasOwnToJson, isMongoosePath, mikroPropertiesOf } from './mapping.js';
import { unwrapped } from './references.js';

/** Gives what may go out of a property's value. */
type Concealer = (source: object, value: unknown) => unknown;

let report: (dto: Class, message: string, property: string) => void = () => undefined;

/** This library has no logger of its own. The listener hears of each value that is held back. */
export const onConcealed = (listener: typeof report): void => void (report = listener);

function reporter(dto: Class, property: string, cause: string): () => undefined {
  const message =
    `${dto.name}.${property}: it is not sent, because ${cause}. ` +
    'Add @Exclude({ toPlainOnly: true }), so that the schema says so too, or @Expose() to send it.';
  return () => void report(dto, message, property);
}

interface Subject {
  dto: Class;
  property: string;
  /** A `@Transform` is yet to run on the value, and `toJSON` may have run it already. */
  isTransformed: boolean;
}

function askingToJson({ dto, property, isTransformed }: Subject, type: Class, isInstance: boolean): Concealer {
  const name = mikroPropertiesOf(type)?.[property]?.serializedName ?? property;
  const readJson = jsonReaderOf(type);
  const onHidden = reporter(dto, property, 'toJSON hides all or part of it');
  const onUnreadable = (): void =>
    report(
      dto,
      `${dto.name}: its toJSON throws on a plain object, so Halyard cannot tell what it hides, and sends all that is declared. ` +
        'Return instances, or put @Exclude({ toPlainOnly: true }) on what must stay in.',
      'toJSON',
    );
  return (source: Row, value) => {
    const isColumn = !source.dataValues || property in source.dataValues;
    if (unwrapped(value) === undefined || !isColumn || isThenable(value)) return value;
    let json: unknown;
    try {
      json = readJson(source, property);
    } catch (cause) {
      // A plain object may lack what the class's method expects, as a row from `raw: true` does.
      if (!isInstance) return (onUnreadable(), value);
      throw new Error(
        `${dto.name}: its toJSON threw "${(cause as Error).message}", so Halyard cannot tell what it hides. ` +
          'Let it take a record of which only some properties are loaded.',
        { cause },
      );
    }
    if (!isRecord(json)) return value;
    const shown = json[name];
    if (isTransformed) return shown === undefined ? onHidden() : value;
    // Mongoose drops an empty object, and leaves its getters out.
    const isAsStored =
      shown === undefined ? isRecord(value) && source.$isEmpty?.(property) : shown === source._doc?.[property];
    return isAsStored ? value : asShown(value, shown, onHidden);
  };
}

function concealerAs(declarer: Class, owner: Class | undefined, subject: Subject): Concealer | undefined {
  const { dto, property, isTransformed } = subject;
  const isKin = owner !== undefined && (descendsFrom(owner, declarer) || descendsFrom(declarer, owner));
  const type = isKin ? owner : declarer;
  const mapped = mikroPropertiesOf(type);
  const { hidden, serializer } = mapped?.[property] ?? {};
  const onHidden = reporter(dto, property, hidden ? 'it is hidden: true' : 'its serializer hides all or part of it');
  if (hidden) return (_source, value) => (value === undefined ? value : onHidden());
  if (owner && 'toJSON' in owner.prototype && isMongoosePath(declarer, property))
    return askingToJson(subject, owner, true);
  if (hasOwnToJson(type) && (!mapped || mapped[property]) && (!owner || isKin))
    return askingToJson(subject, type, isKin);
  if (!serializer || !isKin || isTransformed) return undefined;
  return (_source, value) => (value === undefined ? value : asShown(value, serializer(value), onHidden));
}

/** For objects of the class `owner`, or plain ones. Undefined where no ORM has a say. */
export const concealerOf = (subject: Subject, owner: Class | undefined): Concealer | undefined =>
  declarersOf(subject.dto, subject.property)
    .map((declarer) => concealerAs(declarer, owner, subject))
    .find(Boolean);

import { types } from 'node:util';
import {
  classOf,
  declaresAnything,
  hasExcludedPrefix,
  isWrapper,
  ownShapeOf,
  type Class,
  type Content,
  type Field,
  type Shape,
} from '../../../schema/index.js';
import { isThenable, mapAll, then, type MaybePromise, type Members } from '../../../wire/index.js';
import { warnOnce } from '../../exchange/log-once.js';
import { isReference, loadedIn, scalarIn, warnOfReference } from './records.js';
import { convert, plainDate, plainScalar } from './scalars.js';
import { isList, shapeFor } from './shape-for.js';
import { isBackReference, isLoadedAgain } from './trail.js';
import { Walk, type Trail } from './walk.js';

/** The properties of a resource as JSON values, without the embedded ones. */
export function plainProperties(shape: Shape, source: object, walk = new Walk()): MaybePromise<Members> {
  const fields = shape.fieldsFor(source).filter((field) => !field.embedded);
  return plainFields(fields, source, { value: source, dto: shape.dto, outer: undefined, walk });
}

/** The JSON value of anything, or a promise of it; undefined where it is left out. */
export function plainValue(value: unknown, content: Content, trail: Trail): unknown {
  if (value === null || value === undefined) return value;
  if (isThenable(value))
    return trail.walk.follow(value, (settled) => plainValue(settled, content, { ...trail, isLazy: true }));
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (content.shape && isReference(value)) warnOfReference(content);
  if (typeof value !== 'object') return plainLeaf(value, content);
  if (isWrapper(value)) return plainValue(loadedIn(value, content), content, trail);
  if (content.union) {
    const chosen = content.union.choose(value);
    return chosen ? plainValue(value, chosen, trail) : unmatched(value, content);
  }
  const shape = shapeFor(content, value);
  // A property's own list or Map always goes out. Its items are where a cycle ends.
  const isOwnList = trail.dto && (isList(value, content) || types.isMap(value));
  if (!isOwnList && isBackReference(trail, value, shape?.dto)) return undefined;
  const { walk, isLazy } = trail;
  if (shape && isLazy && isLoadedAgain(trail, value, shape.dto)) return undefined;
  if (!shape && !isList(value, content) && !content.entries) {
    const scalar = scalarIn(value, content, walk);
    if (scalar !== value) return plainLeaf(scalar, content);
  }
  if (!Array.isArray(value) && !types.isDate(value)) walk.count(content.field);
  const inner: Trail = { value, dto: shape?.dto, outer: trail, walk, isLazy };
  if (shape) return plainFields(shape.fieldsFor(value), value, inner);

  if (isList(value, content)) return plainItems([...value], content, inner);
  if (types.isMap(value) || (content.entries && !classOf(value))) {
    const entries = types.isMap(value) ? [...value] : Object.entries(value);
    return plainEntries(entries, content, inner);
  }
  if (content.conversion || types.isDate(value)) return plainLeaf(value, content);
  return plainUntyped(value, content, inner);
}

function plainLeaf(value: unknown, { conversion }: Content): unknown {
  const converted = conversion ? convert(value, conversion) : value;
  return types.isDate(converted) ? plainDate(converted) : plainScalar(converted);
}

function plainUntyped(value: object, content: Content, trail: Trail): unknown {
  const { options } = content;
  const owner = classOf(value);
  if (owner && declaresAnything(owner)) {
    return plainFields(ownShapeOf(owner, options).fieldsFor(value), value, { ...trail, dto: owner });
  }
  if (types.isBoxedPrimitive(value)) return plainScalar(value.valueOf());
  if (Buffer.isBuffer(value)) return value.toJSON();
  if (types.isTypedArray(value)) return plainItems([...value], { options }, trail);
  const { toJSON } = value as Members;
  // As in JSON.stringify, what toJSON returns is not asked again: it may be a copy that has the method too.
  if (typeof toJSON === 'function' && !trail.outer?.replaced) {
    return plainValue(toJSON.call(value, ''), content, { ...trail, replaced: true });
  }
  if (owner) return withheld(owner);

  const entries = options.strategy === 'excludeAll' ? [] : Object.entries(value);
  return plainEntries(
    entries.filter(([key]) => !hasExcludedPrefix(key, options)),
    content,
    trail,
  );
}

const plainFields = (fields: Field[], source: object, trail: Trail): MaybePromise<Members> =>
  plainMembers(
    fields.map((field) => field.name),
    mapAll(fields, (field) => {
      const content = field.content(source);
      const value = trail.walk.promised.read(field, source);
      const plain = plainValue(value, content, trail);
      if (isThenable(plain)) trail.walk.promised.keep(field, source, value);
      return plain;
    }),
  );

function plainEntries(entries: [unknown, unknown][], holder: Content, trail: Trail): MaybePromise<Members> {
  const named = entries.map(([key, value]) => [String(convert(key, 'string')), value] as const);
  return plainMembers(
    named.map(([name]) => name),
    mapAll(named, ([name, value]) => {
      const content = holder.at ? holder.at(name) : (holder.entries ?? holder);
      return content && plainValue(value, content, trail);
    }),
  );
}

function plainItems(items: unknown[], holder: Content, trail: Trail): MaybePromise<unknown[]> {
  const { at } = holder;
  const values = at
    ? mapAll([...items.keys()].filter(at), (index) => plainValue(items[index], at(index)!, trail))
    : mapAll(items, (item) => plainValue(item, holder, trail));
  return then(values, (settled) => settled.map((value) => value ?? null));
}

// fromEntries defines its keys, so `__proto__` is a member like any other.
const plainMembers = (names: string[], values: MaybePromise<unknown[]>): MaybePromise<Members> =>
  then(values, (settled) =>
    Object.fromEntries(
      names.map((name, index) => [name, settled[index]] as const).filter(([, value]) => value !== undefined),
    ),
  );

/** No branch says which of its members may be sent. */
function unmatched(value: object, { field }: Content): object {
  warnOnce(
    field!,
    `${field!.member}: it holds a value that is in no branch of its schema, which went out empty. Add its branch, or mend the data.`,
  );
  return Array.isArray(value) ? [] : {};
}

/** Its fields could be anything: an entity's password column, a connection's credentials. */
function withheld(owner: Class): Members {
  warnOnce(
    owner,
    `An instance of ${owner.name || 'a nameless class'} went out as {}, because the class declares no properties. ` +
      'Put @Expose() on those that may go out, give it a toJSON method, or name a class for it with @Type.',
  );
  return {};
}

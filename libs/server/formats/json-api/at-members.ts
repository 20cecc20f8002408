import type { SchemaWalk } from '../../../schema/index.js';
import { isObject, isRecord } from '../../../wire/index.js';

export const isAtMember = (name: string): boolean => name.startsWith('@');

/** Takes `@` members out of the attributes, and of the declared objects in them. In a free-form value they are data. */
export function dropAtMembers(attributes: Record<string, unknown>, body: SchemaWalk): void {
  // A queue, since the body has not been held to the limit of depth yet.
  const queue: [unknown, SchemaWalk][] = [[attributes, body]];
  for (const [value, schema] of queue) {
    if (Array.isArray(value) && schema.types.has('array')) {
      const items = schema.items();
      for (const item of value.filter(isObject)) queue.push([item, items]);
    }
    if (!isRecord(value) || (value !== attributes && !schema.types.has('object'))) continue;
    for (const [name, member] of Object.entries(value)) {
      if (isAtMember(name) && (value === attributes || schema.namesAllMembers) && !schema.propertyNames.has(name))
        delete value[name];
      else if (isObject(member)) queue.push([member, schema.property(name)]);
    }
  }
}

import { ConflictException } from '@nestjs/common';
import type { SchemaWalk } from '../../../schema/index.js';
import { convertInput } from '../../model/inputs/convert.js';
import { partsOf } from './ids.js';
import type { Slot } from './slots.js';
import type { Claims } from './unchanged.js';

/** An id is always text, whatever the property holds. */
export const keyFrom = (id: string, { types }: SchemaWalk): unknown =>
  convertInput(id, { schema: { anyOf: [...types].map((type) => ({ type: type as 'string' })) } });

/** The body that is made of a resource object, and where each member came from. */
export class FlatBody {
  readonly members: Map<string, unknown>;
  /** Below `data`, for what was no attribute. */
  readonly places = new Map<string, string[]>();
  readonly claims: Claims = { relationships: [], parts: [] };

  constructor(
    attributes: Record<string, unknown>,
    readonly schema: SchemaWalk,
  ) {
    this.members = new Map(Object.entries(attributes));
  }

  add(name: string, value: unknown, place: string[]): void {
    this.members.set(name, value);
    this.places.set(name, place);
  }

  /** A part of a composite id, which the request may give more than once. */
  addPart(name: string, text: string, place: string[]): void {
    const value = keyFrom(text, this.schema.property(name));
    if (!this.members.has(name)) this.add(name, value, place);
    else if (this.members.get(name) !== value)
      throw new ConflictException(`${place.at(-1)} names another ${name} than the rest of the request.`);
  }

  /** Gives an id's key. What stands before that goes into the body, or else has to be true already. */
  takeKey(id: string, { parameters, holders }: Omit<Slot, 'type'>, place: string[]): string {
    const { key, leading } = partsOf(id, parameters);
    for (const [parameter, value] of leading) {
      const property = holders[parameter] ?? parameter;
      if (this.schema.propertyNames.has(property)) this.addPart(property, value, place);
      else this.claims.parts.push({ member: place.at(-1)!, parameter, property, value });
    }
    return key;
  }
}

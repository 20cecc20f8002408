import type { Class } from '../class.js';
import { instanceFieldsOf, shapeOf, shapesIn, type Field, type Shape } from '../output/index.js';

/** The members of a resource, or of an object nested in it, including those that are never sent. */
export class ResourceMembers {
  /** No class says what is here, so anything may be. */
  private static readonly UNKNOWN = new ResourceMembers([]);

  private readonly fields: Field[];
  private readonly names: Set<string>;

  /** `known` holds one object for each list of shapes, so that a walk can tell where it has been. */
  private constructor(
    private readonly shapes: Shape[],
    private readonly known: ResourceMembers[] = [],
  ) {
    this.fields = shapes.flatMap(({ fields }) => fields);
    this.names = new Set([
      ...this.fields.flatMap(({ property, name }) => [property, name]),
      ...shapes.flatMap(({ dto, hidden }) => [...hidden, ...instanceFieldsOf(dto)]),
    ]);
    known.push(this);
  }

  static of(classes: Class[]): ResourceMembers {
    return new ResourceMembers(classes.map((dto) => shapeOf(dto)));
  }

  /** A member goes by several names: its property's, and those on the wire. */
  has(names: string[]): boolean {
    return this.names.size === 0 || names.some((name) => this.names.has(name));
  }

  /** What is inside a member that it has. */
  inside(names: string[]): ResourceMembers {
    return this.among(this.shapesIn(names));
  }

  /** These members, and beside them those inside any of the named ones. */
  andInside(names: string[]): ResourceMembers {
    return this.among([...this.shapes, ...this.shapesIn(names)]);
  }

  private shapesIn(names: string[]): Shape[] {
    const fields = this.fields.filter(({ property, name }) => names.includes(property) || names.includes(name));
    return fields.flatMap((field) => shapesIn(field.content()));
  }

  private among(given: Shape[]): ResourceMembers {
    const shapes = [...new Set(given)];
    if (shapes.length === 0) return ResourceMembers.UNKNOWN;
    const isSame = (other: ResourceMembers): boolean =>
      other.shapes.length === shapes.length && shapes.every((shape) => other.shapes.includes(shape));
    return this.known.find(isSame) ?? new ResourceMembers(shapes, this.known);
  }
}

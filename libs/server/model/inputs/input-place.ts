import { inputFields, type Class, type SchemaWalk } from '../../../schema/index.js';
import { getOrAdd, groupBy } from '../../../wire/index.js';

type InputField = ReturnType<typeof inputFields>[number];

/** What the schema and the classes say of one place in a body or a query. It is worked out once, however many values are there. */
export class InputPlace {
  readonly types: Set<string>;
  readonly propertyNames: Set<string>;
  /** It takes only listed values, and a blank is not among them. */
  readonly isChoice: boolean;
  private readonly fields: Map<string, InputField[]>;
  private readonly members = new Map<string | undefined, InputPlace>();
  private ofItems: InputPlace | undefined;

  constructor(
    private readonly schema: SchemaWalk,
    private readonly classes: Class[],
  ) {
    this.types = schema.types;
    this.propertyNames = schema.propertyNames;
    this.isChoice = schema.choices?.includes('') === false;
    this.fields = groupBy(
      classes.flatMap((dto) => inputFields(dto)),
      ({ name }) => name,
    );
  }

  get items(): InputPlace {
    return (this.ofItems ??= new InputPlace(this.schema.items(), this.classes));
  }

  /** It is an object or a list, and never text. */
  get isStructured(): boolean {
    return (this.types.has('object') || this.types.has('array')) && !this.types.has('string');
  }

  /** Whether the schema has a place for this member. An object that names none takes any. */
  takes(name: string): boolean {
    return this.propertyNames.size === 0 || !this.schema.property(name).isUnsaid;
  }

  /** A `@Transform` such as `value === 'true'` was written for the text. */
  keepsText(name: string): boolean {
    return this.fields.get(name)?.some(({ transformed }) => transformed) ?? false;
  }

  member(name: string): InputPlace {
    // All names that are not declared lead to the same place.
    const key = this.propertyNames.has(name) || this.fields.has(name) ? name : undefined;
    return getOrAdd(this.members, key, () => {
      const classes = new Set(this.fields.get(name)?.flatMap(({ nested }) => nested));
      return new InputPlace(this.schema.property(name), [...classes]);
    });
  }
}

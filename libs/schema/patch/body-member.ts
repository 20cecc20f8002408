import { memoized } from '../../wire/index.js';
import { instantiate } from '../class.js';
import { sameJson } from '../compose/index.js';
import { followsClock } from '../input/clock.js';
import type { Member, Reading } from '../input/reading.js';
import { wireValue } from '../input/wire-value.js';

const initialValuesOf = memoized(instantiate);

function declarationOf({ members }: Reading, key: string, isProperty: boolean): Member | undefined {
  if (isProperty) return members.get(key);
  const all = [...members.values()];
  return all.find(({ name }) => name === key) ?? all.find(({ alias }) => alias === key);
}

/** What the classes at one place in a body say of one key, which may be a property or a name on the wire. */
export class BodyMember {
  readonly declarations: Member[];
  readonly names: string[];
  private readonly properties: string[];

  constructor(
    private readonly readings: Reading[],
    private readonly key: string,
    isProperty: boolean,
  ) {
    this.declarations = readings.flatMap((reading) => declarationOf(reading, key, isProperty) ?? []);
    this.properties = this.declarations.length > 0 ? this.declarations.map(({ property }) => property) : [key];
    this.names = [...new Set([key, ...this.properties, ...this.declarations.map(({ name }) => name)])];
  }

  /** The names under which what a client sends reaches an instance. */
  get namesRead(): string[] {
    const names =
      this.declarations.length === 0
        ? [this.key]
        : this.declarations.flatMap(({ read, name, alias, transforms }) =>
            // A transform runs again for the missing name, and its result wins.
            !read ? [] : alias && transforms.length === 0 ? [name, alias] : [name],
          );
    return names.filter((name) => this.readings.some(({ takes }) => takes(name)));
  }

  get hasSetter(): boolean {
    return this.declarations.some(({ computed, read }) => computed && read);
  }

  /** Its class may give it a value when none is sent. */
  get hasDefault(): boolean {
    const isInitialised = ({ dto }: Reading): boolean =>
      this.properties.some(
        (property) => Object.hasOwn(initialValuesOf(dto), property) && initialValuesOf(dto)[property] !== undefined,
      );
    return this.isTransformed || this.readings.some(isInitialised);
  }

  /** False only for a value that its class cannot have given it. */
  mayBeDefault(value: unknown): boolean {
    const matches = ({ dto, options }: Reading, property: string): boolean => {
      const [given, first, second] = [value, initialValuesOf(dto)[property], instantiate(dto)[property]].map((one) =>
        wireValue(one, { options }),
      );
      return sameJson(given, first) || !sameJson(first, second) || followsClock(dto, property, options);
    };
    return (
      this.isTransformed || this.readings.some((reading) => this.properties.some((name) => matches(reading, name)))
    );
  }

  private get isTransformed(): boolean {
    return this.declarations.some(({ transforms }) => transforms.length > 0);
  }
}

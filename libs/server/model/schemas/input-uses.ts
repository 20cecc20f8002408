import { isDeepStrictEqual } from 'node:util';
import type { Class } from '../../../schema/index.js';
import { getOrAdd, type JsonSchema } from '../../../wire/index.js';
import type { Input, Part } from '../inputs/types.js';
import type { NamedSchema, Route } from '../model.js';
import { handlerNameOf, kebabCase, schemaNameOf } from './names.js';

/** One way in which a class is taken in. */
interface Use {
  part: Part;
  groups: string;
  /** What `embed` may name in it. */
  embeds: string;
  /** All that its schema depends on. */
  way: unknown[];
  /** The first that takes it in so. */
  route: Route;
  /** The name that its class gives it. */
  className(): string;
  schema(): JsonSchema;
  /** For a PATCH: what its schema would be on a POST. */
  withDefaults: (() => JsonSchema) | undefined;
  named: NamedSchema;
}

const rivalsOf = (use: Use, namesakes: Use[]): Use[] =>
  namesakes.filter((other) => other.className() === use.className());

/** A POST or PUT keeps the class's name. A PATCH needs another if it differs from that, and by its defaults alone. */
function needsOwnName(use: Use, namesakes: Use[]): boolean {
  if (!use.withDefaults) return false;
  const rivals = rivalsOf(use, namesakes);
  const keeper = rivals.find(({ withDefaults }) => !withDefaults) ?? rivals[0];
  return (
    keeper !== use &&
    !isDeepStrictEqual(use.schema(), keeper.schema()) &&
    isDeepStrictEqual(use.withDefaults(), (keeper.withDefaults ?? keeper.schema)())
  );
}

/** Where the PATCHes of one class differ among themselves too, each is named after its handler. */
function nameAmong(use: Use, namesakes: Use[]): string {
  if (!needsOwnName(use, namesakes)) return use.className();
  const patches = rivalsOf(use, namesakes).filter((other) => needsOwnName(other, namesakes));
  const areAlike = patches.every((other) => isDeepStrictEqual(other.schema(), use.schema()));
  return `${use.className()}-${areAlike ? 'patch' : handlerNameOf(use.route.nest)}`;
}

const groupsOf = ({ validations }: Input): string[] =>
  [...new Set(validations.flatMap(({ groups }) => groups ?? []))].sort();

/** A body or a query that one class describes. */
interface Taken extends Pick<Use, 'route' | 'part' | 'schema' | 'withDefaults'> {
  input: Input;
}

type Register = (chooseName: () => string, make: () => JsonSchema) => NamedSchema;

/** The ways in which classes are taken in. Each has a schema, whose name depends on what the others are. */
export class InputUses {
  private readonly byClass = new Map<Class, Use[]>();
  private readonly byName = new Map<string, Use[]>();

  constructor(
    /** The version was frozen before a PATCH had a schema of its own, and its rels name the shared one. */
    private readonly keepsNames: boolean,
    private readonly goesOut: (dto: Class) => boolean,
  ) {}

  get classes(): Iterable<Class> {
    return this.byClass.keys();
  }

  /** `register` is called for a way that is new. */
  schemaOf(dto: Class, { route, part, input, schema, withDefaults }: Taken, register: Register): NamedSchema {
    const uses = getOrAdd(this.byClass, dto, () => []);
    const embeds = part === 'query' ? route.embeddable.join() : '';
    const way = [
      part,
      embeds,
      input.list,
      input.open,
      input.validations,
      withDefaults && Symbol('It depends on the resource'),
    ];
    const known = uses.find((use) => isDeepStrictEqual(use.way, way));
    if (known) return known.named;

    const namesakes = getOrAdd(this.byName, schemaNameOf(dto), () => []);
    const use: Use = {
      part,
      groups: groupsOf(input).map(kebabCase).join('-'),
      embeds,
      way,
      route,
      className: () => this.classNameOf(dto, use, input),
      schema,
      withDefaults,
      named: register(
        () => (this.keepsNames ? use.className() : nameAmong(use, namesakes)),
        () => (this.keepsNames && withDefaults && needsOwnName(use, namesakes) ? withDefaults() : schema()),
      ),
    };
    uses.push(use);
    namesakes.push(use);
    return use.named;
  }

  private classNameOf(dto: Class, { part, groups, embeds, route }: Use, { list }: Input): string {
    const uses = this.byClass.get(dto)!;
    // Where one class is the query of routes that embed different things, it cannot name them all.
    if (embeds && uses.some((other) => other.part === part && other.embeds !== embeds))
      return kebabCase(`${handlerNameOf(route.nest)}-${part}`);
    const isAlsoOutput = this.goesOut(dto);
    const isAlsoBody = uses.some((other) => other.part === 'body');
    const role = part === 'query' ? (isAlsoOutput || isAlsoBody) && 'query' : isAlsoOutput && 'input';
    const hasOtherGroups = uses.some((other) => other.groups !== groups);
    return [schemaNameOf(dto), role, hasOtherGroups && groups, list && 'list'].filter(Boolean).join('-');
  }
}

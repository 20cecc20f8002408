import { isDeepStrictEqual } from 'node:util';
import {
  documentSchema,
  outputSchema,
  type Class,
  type Converters,
  type Field,
  type Shape,
} from '../../../schema/index.js';
import { groupBy, type JsonSchema } from '../../../wire/index.js';
import type { Findings } from '../findings.js';
import type { Input, Part } from '../inputs/types.js';
import type { DocumentPlan, EmbedPlan, NamedSchema, Route } from '../model.js';
import { collectionSchema } from './fixed-schemas.js';
import { nameAmong, needsOwnName, type Use } from './input-uses.js';
import { handlerNameOf, kebabCase, schemaNameOf } from './names.js';

interface Entry {
  named: NamedSchema;
  /** The class or handler that it comes from, for messages. */
  origin: string;
  /** Asked once every schema is known. */
  chooseName(): string;
}

const groupsOf = ({ validations }: Input): string[] =>
  [...new Set(validations.flatMap(({ groups }) => groups ?? []))].sort();

function getOrAdd<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

/** Collects the API's schemas and names them. An output schema is made when first read, which keeps start-up short. */
export class SchemaCatalog {
  private readonly entries: Entry[] = [];
  private readonly documents = new Map<Class, NamedSchema>();
  private readonly plans = new Map<Class, DocumentPlan[]>();
  private readonly collections = new Map<Class, Map<Class | undefined, { named: NamedSchema; metas: Set<Shape> }>>();
  private readonly embeds = new Map<Field, EmbedPlan>();
  private readonly filtered = new Set<Class>();
  private readonly uses = new Map<Class, Use[]>();
  private readonly namesakes = new Map<string, Use[]>();
  private readonly controllers = new Set<Class>();

  /** `keepsNames`: the version was frozen before a PATCH had a schema of its own, and its rels name the shared one. */
  constructor(
    private readonly converters: Converters | undefined,
    private readonly keepsNames: boolean,
  ) {}

  add(
    direction: NamedSchema['direction'],
    origin: string,
    chooseName: () => string,
    make: () => JsonSchema,
  ): NamedSchema {
    let schema: JsonSchema | undefined;
    const named = {
      name: '',
      direction,
      inFormat: {},
      get schema(): JsonSchema {
        return (schema ??= make());
      },
    };
    this.entries.push({ named, origin, chooseName });
    return named;
  }

  documentOf(dto: Class): NamedSchema {
    const make = (): JsonSchema => {
      const schema = documentSchema(this.shapesOf(dto), {
        converters: this.converters,
        embedded: (field) => this.embeddedShapes(field),
      });
      const { required: _required, ...partial } = schema;
      return this.filtered.has(dto) ? partial : schema;
    };
    return getOrAdd(this.documents, dto, () => this.add('output', dto.name, () => schemaNameOf(dto), make));
  }

  /** For a class whose properties something other than Halyard may leave out. */
  requireNothingOf(dto: Class): void {
    this.filtered.add(dto);
  }

  /** Tells the catalog one of the ways in which a class goes out. */
  describeDocument(plan: DocumentPlan, isVariant: boolean): void {
    this.describeEmbeds(plan.embeds);
    if (!isVariant) getOrAdd(this.plans, plan.shape.dto, () => []).push(plan);
  }

  describeEmbeds(embeds: EmbedPlan[]): void {
    for (const embed of embeds) this.embeds.set(embed.field, embed);
  }

  collectionOf(dto: Class, meta: Shape | undefined): NamedSchema {
    const byMeta = getOrAdd(
      this.collections,
      dto,
      () => new Map<Class | undefined, { named: NamedSchema; metas: Set<Shape> }>(),
    );
    const { named, metas } = getOrAdd(byMeta, meta?.dto, () => {
      const variants = new Set<Shape>();
      const name = (): string =>
        [schemaNameOf(dto), ...(meta && byMeta.size > 1 ? [schemaNameOf(meta.dto)] : []), 'collection'].join('-');
      const make = (): JsonSchema =>
        collectionSchema(
          schemaNameOf(dto),
          this.documentOf(dto).schema,
          meta && outputSchema([...variants], this.converters),
        );
      return { named: this.add('output', `the collection of ${dto.name}`, name, make), metas: variants };
    });
    if (meta) metas.add(meta);
    return named;
  }

  /**
   * `sole` is the one argument that the schema describes; without a class there, the name is the handler's. A PATCH
   * also gives its schema `withDefaults`.
   */
  inputOf(
    route: Route,
    part: Part,
    schema: () => JsonSchema,
    sole: Input | undefined,
    withDefaults?: () => JsonSchema,
  ): NamedSchema {
    const dto = sole?.dto;
    if (!dto) {
      this.controllers.add(route.nest.controller);
      const name = kebabCase(`${handlerNameOf(route.nest)}-${part}`);
      return this.add('input', `the ${part} of ${route.name}`, () => name, schema);
    }
    const uses = getOrAdd(this.uses, dto, () => []);
    const embeds = part === 'query' ? route.embeddable.join() : '';
    const way = [
      part,
      embeds,
      sole.list,
      sole.open,
      sole.validations,
      withDefaults && Symbol('It depends on the resource'),
    ];
    const known = uses.find((use) => isDeepStrictEqual(use.way, way));
    if (known) return known.named;

    const groups = groupsOf(sole).map(kebabCase).join('-');
    const className = (): string => {
      const isAlsoOutput = this.documents.has(dto);
      const isAlsoBody = uses.some((use) => use.part === 'body');
      const role = part === 'query' ? (isAlsoOutput || isAlsoBody) && 'query' : isAlsoOutput && 'input';
      // Where one class is the query of routes that embed different things, it cannot name them all.
      if (embeds && uses.some((other) => other.part === part && other.embeds !== embeds))
        return kebabCase(`${handlerNameOf(route.nest)}-${part}`);
      const hasOtherGroups = uses.some((use) => use.groups !== groups);
      return [schemaNameOf(dto), role, hasOtherGroups && groups, sole.list && 'list'].filter(Boolean).join('-');
    };
    const namesakes = getOrAdd(this.namesakes, schemaNameOf(dto), () => []);
    const use: Use = {
      part,
      groups,
      embeds,
      way,
      route,
      className,
      schema,
      withDefaults,
      named: this.add(
        'input',
        `${dto.name} in ${route.name}`,
        () => (this.keepsNames ? className() : nameAmong(use, namesakes)),
        () => (this.keepsNames && withDefaults && needsOwnName(use, namesakes) ? withDefaults() : schema()),
      ),
    };
    uses.push(use);
    namesakes.push(use);
    return use.named;
  }

  /** The classes and controllers after which schemas are named. */
  get namingClasses(): Class[] {
    return [...new Set([...this.documents.keys(), ...this.uses.keys(), ...this.controllers])];
  }

  /** Names every schema, and reports two different ones under one name. */
  seal(findings: Findings): Map<string, NamedSchema> {
    for (const entry of this.entries) entry.named.name = entry.chooseName();
    const sealed = new Map<string, NamedSchema>();
    for (const [name, [first, ...others]] of groupBy(this.entries, ({ named }) => named.name)) {
      sealed.set(name, first.named);
      if (!/^[\p{L}\d][\p{L}\d._-]*$/u.test(name)) {
        findings.problem(
          first.origin,
          `"${name}" cannot be a schema's file name.`,
          "Give the class one of letters, digits and hyphens: @SchemaName('order').",
        );
      }
      for (const { origin } of others.filter(({ named }) => !isDeepStrictEqual(named.schema, first.named.schema))) {
        findings.problem(
          origin,
          `its schema differs from that of ${first.origin}, but both are named ${name}.json.`,
          "Rename one class with @SchemaName('…'), or the handler where there is no class. For one class under different pipes, use a subclass.",
        );
      }
    }
    return sealed;
  }

  private shapesOf(dto: Class): Shape[] {
    return [...new Set((this.plans.get(dto) ?? []).map(({ shape }) => shape))];
  }

  private embeddedShapes(field: Field): Shape[] {
    const embed = this.embeds.get(field);
    return embed ? [...this.shapesOf(embed.document.shape.dto), ...embed.variants.keys()] : [];
  }
}

import { isDeepStrictEqual } from 'node:util';
import {
  documentSchema,
  outputSchema,
  type Class,
  type Converters,
  type Field,
  type Shape,
} from '../../../schema/index.js';
import { getOrAdd, groupBy, type JsonSchema } from '../../../wire/index.js';
import type { Findings } from '../findings.js';
import type { Input, Part } from '../inputs/types.js';
import type { DocumentPlan, EmbedPlan, NamedSchema, Route } from '../model.js';
import { collectionSchema } from './fixed-schemas.js';
import { InputUses } from './input-uses.js';
import { handlerNameOf, kebabCase, schemaNameOf } from './names.js';

interface Entry {
  named: NamedSchema;
  /** The class or handler that it comes from, for messages. */
  origin: string;
  /** Asked once every schema is known. */
  chooseName(): string;
}

/** Collects the API's schemas and names them. An output schema is made when first read, which keeps start-up short. */
export class SchemaCatalog {
  private readonly entries: Entry[] = [];
  private readonly documents = new Map<Class, NamedSchema>();
  private readonly plans = new Map<Class, DocumentPlan[]>();
  private readonly collections = new Map<Class, Map<Class | undefined, { named: NamedSchema; metas: Set<Shape> }>>();
  private readonly embeds = new Map<Field, EmbedPlan>();
  private readonly filtered = new Set<Class>();
  private readonly uses: InputUses;
  private readonly controllers = new Set<Class>();

  constructor(
    private readonly converters: Converters | undefined,
    keepsNames: boolean,
  ) {
    this.uses = new InputUses(keepsNames, (dto) => this.documents.has(dto));
  }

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
    const taken = { route, part, input: sole, schema, withDefaults };
    return this.uses.schemaOf(dto, taken, (name, make) =>
      this.add('input', `${dto.name} in ${route.name}`, name, make),
    );
  }

  /** The classes and controllers after which schemas are named. */
  get namingClasses(): Class[] {
    return [...new Set([...this.documents.keys(), ...this.uses.classes, ...this.controllers])];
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

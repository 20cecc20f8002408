import {
  descendsFrom,
  factsOf,
  shapeOf,
  type Class,
  type SerializationOptions,
  type Shape,
} from '../../../schema/index.js';
import { reportKeylessEmbeds } from '../checks/embeds.js';
import { reportRelationsInsideValues } from '../checks/nested-values.js';
import { relsOf, reportRelCollisions } from '../checks/rels.js';
import type { Draft } from '../draft.js';
import type {
  DocumentPlan,
  Embeddable,
  EmbedPlan,
  LinkPlan,
  NamedSchema,
  Resource,
  SingleResult,
  Variant,
} from '../model.js';
import { keyedServerOf, serverOf } from '../routes/servers.js';
import { addressOf } from './address.js';
import { blankPlanOf } from './blank-plan.js';
import { entryLinks } from './entry-links.js';
import { itemLink } from './item-links.js';
import { itemSources, keyOf } from './keys.js';
import { relatedLinksOf, targetResourceOf } from './related-links.js';

/** Plans each document once, which also ends the recursion of resources that embed each other. */
export class DocumentPlanner {
  private readonly plans = new Map<Shape, Map<Resource | string | undefined, DocumentPlan>>();

  private readonly discriminated = new Map<EmbedPlan, string | undefined>();

  constructor(private readonly draft: Draft) {}

  /** `resource` is undefined for a class that no controller serves; its links then stay in `version`. */
  plan(
    dto: Class,
    resource: Resource | undefined,
    options: SerializationOptions,
    version: string | undefined,
  ): DocumentPlan {
    return this.planShape(shapeOf(dto, options), resource, version);
  }

  /** Plans the subclasses under `@Embedded`. It comes last, since a subclass that cannot go out stops no start-up. */
  planVariants(): void {
    const { findings } = this.draft;
    for (const [{ field, document, variants }, version] of this.discriminated) {
      for (const shape of field.content().variants!.shapes.values()) {
        if (!descendsFrom(shape.dto, document.shape.dto)) continue;
        const [variant, problems] = findings.apart((): Variant => {
          const own = serverOf(this.draft, shape.dto, version, field.member);
          return {
            document: this.planShape(shape, document.resource, version, document.schema),
            ownSelf:
              own && own !== document.resource ? (own.self!.result as Partial<SingleResult>).document?.self : undefined,
          };
        });
        if (problems.length === 0) variants.set(shape, variant);
        else
          findings.warn(
            'ignored-subclass',
            field.member,
            `a ${shape.dto.name} goes out as a ${document.shape.dto.name}, because of this:`,
            problems[0],
          );
      }
    }
  }

  /** Call this once every self has its result: what is embedded on request goes out as its own self sends it. */
  planEmbeddables(): void {
    for (const holder of [...this.plans.values()].flatMap((byResource) => [...byResource.values()])) {
      const facts = factsOf(holder.shape.dto, 'related');
      holder.embeddables = holder.links.flatMap((link): Embeddable[] => {
        const { rel, keys, target } = link;
        if (!keys || !facts.get(keys.property)?.embeddable) return [];
        if (target.result.kind === 'single')
          return [{ rel, field: keys, document: target.result.document, linked: false, variants: new Map(), link }];
        this.draft.findings.problem(
          keys.member,
          `it is embeddable, but ${target.name} is raw.`,
          'Let self return the resource.',
        );
        return [];
      });
      this.draft.schemas.describeEmbeds(holder.embeddables);
    }
  }

  /** `borrowed` is the schema of a subclass's base. */
  private planShape(
    shape: Shape,
    resource: Resource | undefined,
    version: string | undefined,
    borrowed?: NamedSchema,
  ): DocumentPlan {
    const { dto, options } = shape;
    const ofShape = this.plans.get(shape) ?? new Map<Resource | string | undefined, DocumentPlan>();
    this.plans.set(shape, ofShape);
    const known = ofShape.get(resource ?? version);
    if (known) return known;

    const document = blankPlanOf(this.draft, shape, resource, borrowed);
    ofShape.set(resource ?? version, document);
    const related = relatedLinksOf(this.draft, document, resource?.version ?? version);
    const own = resource ? this.linkItem(document, resource) : [];
    document.links = [...related, ...own];
    document.embeds = this.embeds(shape, document.links, options, resource?.version ?? version);
    reportKeylessEmbeds(this.draft, document);
    reportRelationsInsideValues(this.draft, shape, version);
    this.draft.schemas.describeDocument(document, borrowed !== undefined);

    const rels = [
      ...related.map(({ rel, keys }) => ({ rel, giver: `${dto.name}.${keys!.property}` })),
      ...document.embeds
        .filter(({ linked }) => linked)
        .map(({ rel, field }) => ({ rel, giver: `${dto.name}.${field.property}` })),
      ...relsOf(own),
    ];
    const properties = shape.fields.filter(({ embedded }) => !embedded).map(({ name }) => name);
    reportRelCollisions(dto.name, rels, ['self', ...properties], this.draft.findings);
    return document;
  }

  /** Sets self, which a controller without one borrows, and gives the item's other links. */
  private linkItem(document: DocumentPlan, resource: Resource): LinkPlan[] {
    const { findings } = this.draft;
    const { shape } = document;
    const base = itemSources(resource, shape, findings);
    const home = resource.self
      ? resource
      : keyedServerOf(this.draft, shape.dto, resource.version, resource.controller.name);
    if (home?.self) {
      const sources = home === resource ? base : itemSources(home, shape, findings);
      document.self = { rel: 'self', target: home.self, address: addressOf(home.self, sources) };
      document.key ??= keyOf(home, shape, findings);
    }
    const routes = resource.routes.filter(({ role, linked }) => role === 'item' && linked);
    return [
      ...routes.map((route) => itemLink(route, resource, shape, base, findings)),
      ...entryLinks(resource.children, base),
    ];
  }

  private embeds(
    shape: Shape,
    links: LinkPlan[],
    options: SerializationOptions,
    version: string | undefined,
  ): EmbedPlan[] {
    const facts = factsOf(shape.dto, 'embedded');
    return shape.fields.flatMap((field) => {
      const fact = facts.get(field.property);
      const resource =
        fact && targetResourceOf(this.draft, '@Embedded', fact.target, version, `${shape.dto.name}.${field.property}`);
      if (!fact || !resource) return [];
      const rel = fact.rel ?? field.name;
      const document = this.plan(resource.dto!, resource, { ...options, type: undefined }, version);
      const linked = !links.some((link) => link.rel === rel && link.target.method === 'GET');
      const embed: EmbedPlan = { rel, field, document, linked, variants: new Map() };
      if (field.content().variants) this.discriminated.set(embed, version);
      return embed;
    });
  }
}

import {
  factsOf,
  shapeFindings,
  shapeOf,
  type Class,
  type SerializationOptions,
  type Shape,
} from '../../../schema/index.js';
import { reportKeylessEmbeds } from '../checks/embeds.js';
import { reportRelationsInsideValues } from '../checks/nested-values.js';
import { relsOf, reportRelCollisions } from '../checks/rels.js';
import type { Draft } from '../draft.js';
import type { DocumentPlan, EmbedPlan, LinkPlan, Resource } from '../model.js';
import { isRel, reportWrongPropertyOptions } from '../routes/checked-declarations.js';
import { keyedServerOf } from '../routes/servers.js';
import { addressOf } from './address.js';
import { entryLinks } from './entry-links.js';
import { itemLink } from './item-links.js';
import { fieldOf, itemSources, keyOf } from './keys.js';
import { relatedLink, targetResourceOf } from './related-links.js';

/** Plans each document once, which also ends the recursion of resources that embed each other. */
export class DocumentPlanner {
  private readonly plans = new Map<Shape, Map<Resource | string | undefined, DocumentPlan>>();

  constructor(private readonly draft: Draft) {}

  /** `resource` is undefined for a class that no controller serves; its links then stay in `version`. */
  plan(
    dto: Class,
    resource: Resource | undefined,
    options: SerializationOptions,
    version: string | undefined,
  ): DocumentPlan {
    const shape = shapeOf(dto, options);
    const ofShape = this.plans.get(shape) ?? new Map<Resource | string | undefined, DocumentPlan>();
    this.plans.set(shape, ofShape);
    const known = ofShape.get(resource ?? version);
    if (known) return known;

    const document = this.describe(shape, resource);
    ofShape.set(resource ?? version, document);
    const related = this.relatedLinks(document, resource?.version ?? version);
    const own = resource ? this.linkItem(document, resource) : [];
    document.links = [...related, ...own];
    document.embeds = this.embeds(shape, document.links, options, resource?.version ?? version);
    reportKeylessEmbeds(this.draft, document);
    reportRelationsInsideValues(this.draft, shape, version);
    this.draft.schemas.describeDocument(document);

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

  private describe(shape: Shape, resource: Resource | undefined): DocumentPlan {
    const { findings, schemas } = this.draft;
    const { dto } = shape;
    findings.add(shapeFindings(shape));
    reportWrongPropertyOptions(dto, findings);
    if (shape.fields.length === 0) {
      findings.problem(
        dto.name,
        'it declares no property that goes out.',
        'Decorate each with a class-validator rule or @Expose().',
      );
    }
    const lastModified = this.soleProperty(dto, 'lastModified', '@LastModified');
    return {
      shape,
      schema: schemas.documentOf(dto),
      resource,
      key: resource && keyOf(resource, shape, findings),
      self: undefined,
      links: [],
      embeds: [],
      revision: this.soleProperty(dto, 'revision', '@Revision'),
      lastModified: lastModified === undefined ? undefined : fieldOf(shape, lastModified),
    };
  }

  private soleProperty(dto: Class, kind: 'revision' | 'lastModified', decorator: string): string | undefined {
    const [first, second] = factsOf(dto, kind).keys();
    if (second)
      this.draft.findings.problem(`${dto.name}.${second}`, `${dto.name}.${first} has ${decorator} too.`, 'Keep one.');
    return first;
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

  private relatedLinks({ shape, key }: DocumentPlan, version: string | undefined): LinkPlan[] {
    return [...factsOf(shape.dto, 'related')].flatMap(([property, fact]) => {
      const where = `${shape.dto.name}.${property}`;
      const keys = fieldOf(shape, property);
      if (!isRel(fact.rel))
        this.draft.findings.problem(where, '@Related has no rel.', "Write @Related('customer', () => Customer).");
      else if (keys) return relatedLink(this.draft, shape, key, keys, fact, version) ?? [];
      else
        this.draft.findings.warn(
          where,
          `it is hidden or embedded, so it gives no "${fact.rel}" link.`,
          'Put @Related on a key that goes out.',
        );
      return [];
    });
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
      return { rel, field, document, linked: !links.some((link) => link.rel === rel && link.target.method === 'GET') };
    });
  }
}

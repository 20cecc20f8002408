import { methodOf } from '../../client/internal.js';
import { isRecord, memberOf, type Link } from '../../wire/index.js';
import { documentsIn } from '../check/documents.js';
import { linksIn, linksInHeader } from '../check/links.js';
import type { Reply } from '../http.js';
import type { Site } from '../site.js';

/** One action in one copy of a document. */
export interface Offer {
  /** The same for every link to one route. */
  action: string;
  /** The action, and the kind of document that offers it. */
  kind: string;
  rel: string;
  link: Link;
  /** The link's URL, up to any template. */
  target: string;
  document: unknown;
  self?: string;
  /** The response that holds the document. */
  page: Reply;
}

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export const segmentsOf = (url: string): string[] => new URL(url).pathname.split('/').filter(Boolean);

export function selfOf(document: unknown, base: string, site: Site): string | undefined {
  const [, self] = linksIn(document).relations.find(([rel]) => rel === 'self') ?? [];
  return self && site.locate(self.href.split('{')[0], base);
}

/** Finds the actions in pages, and tells which of them are alike. */
export class OfferReader {
  /** Segments of paths that are known to name an item, and not a route. */
  private readonly keys = new Set<string>();

  constructor(private readonly site: Site) {}

  offersIn(page: Reply): Offer[] {
    return documentsIn(page.json).flatMap(({ document, path }) => {
      const self = selfOf(document, page.url, this.site);
      if (self) this.learnKeys(self, document);
      const schema = memberOf(document, '$schema');
      const place = [typeof schema === 'string' ? schema : '', ...path.filter((step) => typeof step === 'string')];
      const relations = [...linksIn(document).relations, ...(path.length === 0 ? linksInHeader(page.headers) : [])];

      return relations.flatMap(([rel, link]) => {
        const target = this.site.locate(link.templated ? link.href.split('{')[0] : link.href, page.url);
        if (!target || SAFE_METHODS.includes(methodOf(link))) return [];
        const action = `${rel} ${methodOf(link)} ${this.routeOf(target)}`;
        return { action, kind: `${place.join()} ${action}`, rel, link, target, document, self, page };
      });
    });
  }

  /** Collections below different parents share a schema, so only their paths tell them apart. */
  routeOf(url: string): string {
    const { origin } = new URL(url);
    const steps = segmentsOf(url).map((step) => (/\d/.test(step) || this.keys.has(step) ? '*' : step));
    return [origin === new URL(this.site.root.url).origin ? '' : origin, ...steps].join('/');
  }

  private learnKeys(self: string, document: unknown): void {
    const texts = Object.values(isRecord(document) ? document : {}).filter((value) => typeof value === 'string');
    const values = texts.map((text) => encodeURIComponent(text.toWellFormed()));
    for (const step of segmentsOf(self)) if (values.includes(step)) this.keys.add(step);
  }
}

import { essenceOf, headerLinks, methodOf } from '../../client/internal.js';
import { MEDIA_TYPES, memberOf, SNAPSHOT_REL } from '../../wire/index.js';
import type { Reply } from '../http.js';
import type { Site } from '../site.js';
import { ActionChecker } from './actions.js';
import { isSuccess, settled, troubleWith, type Answer } from './answers.js';
import { checkAgainstSchema, documentsIn, placeOf, type Placed } from './documents.js';
import { Frontier } from './frontier.js';
import { bareHref, choicesOf, linksIn, linksInHeader, type Relation } from './links.js';
import type { Notes } from './report.js';
import { SchemaChecker } from './schemas.js';

interface Visit {
  url: string;
  rel: string;
  from: string;
  /** A template with its variables left out, which the server may rightly refuse. */
  isBare: boolean;
}

/** These lead to descriptions of the API, whose `$schema` and `_links` are not what they seem. */
const DESCRIPTIONS = ['service-desc', SNAPSHOT_REL, 'http://www.w3.org/ns/json-ld#context'];

const NEEDS_VARIABLES = 'The link needs values for its variables.';

export class Crawler {
  readonly schemas: SchemaChecker;
  private readonly pages: Frontier<Visit>;
  private readonly actions: ActionChecker;

  constructor(
    private readonly site: Site,
    private readonly notes: Notes,
    { limit, schemaOrigins }: { limit: number; schemaOrigins: string[] },
    /** Given when the actions will be taken, to gather the pages that offer them. */
    private readonly actionPages?: Reply[],
  ) {
    this.pages = new Frontier(limit - 1);
    this.schemas = new SchemaChecker(site, notes, schemaOrigins);
    this.actions = new ActionChecker(site, notes, limit);
  }

  async run(): Promise<void> {
    this.notes.counts.pages++;
    await this.inspectPage(this.site.root);
    const left = await this.pages.drain(
      ({ url }) => settled(this.site.ask(url)),
      (visit, answer) => this.arrive(visit, answer),
    );
    for (const { url } of left) this.notes.skip(url, 'The link is beyond the page limit.');
    await this.actions.run();
  }

  private async arrive({ url, rel, from, isBare }: Visit, answer: Answer): Promise<void> {
    this.notes.counts.pages++;
    if (!isSuccess(answer)) {
      const { why, isFault } = troubleWith(answer, this.site);
      if (!isFault) return this.notes.skip(url, `The link ${why}.`);
      if (isBare && 'status' in answer && answer.status < 500) return this.notes.skip(url, NEEDS_VARIABLES);
      return this.notes.find('dead-link', url, `The link "${rel}" in ${from} ${why}.`, rel + why);
    }
    if (answer.malformed && answer.status !== 204) {
      return this.notes.find('invalid-document', url, `It is not the JSON that it claims to be: ${answer.malformed}.`);
    }
    const isSchema = essenceOf(answer.headers.get('content-type')) === MEDIA_TYPES.schema;
    if (answer.json !== undefined && !isSchema && !DESCRIPTIONS.includes(rel)) await this.inspectPage(answer);
  }

  private async inspectPage(page: Reply): Promise<void> {
    this.pages.markVisited(page.url);
    this.actionPages?.push(page);
    this.site.budget.renew();
    for (const placed of documentsIn(page.json)) {
      if (this.isOutOfTime(page)) return;
      const schemaUrl = await this.validate(page, placed);
      const { relations, malformed } = linksIn(placed.document);
      for (const rel of malformed) {
        this.notes.find('invalid-document', placeOf(page.url, placed), `"${rel}" in its _links is not a link.`);
      }
      if (placed.path.length === 0) relations.push(...linksInHeader(page.headers));
      const documentKind = schemaUrl ?? placed.path.filter((step) => typeof step === 'string').join();
      for (const relation of [...relations, ...relations.flatMap(choicesOf)]) {
        if (this.isOutOfTime(page)) return;
        await this.inspectLink(relation, page.url, `${documentKind} ${relation[0]}`);
      }
    }
  }

  /** Checks the documents in a page, and follows none of their links. */
  async validatePage(page: Reply): Promise<void> {
    this.site.budget.renew();
    for (const placed of documentsIn(page.json)) {
      if (this.isOutOfTime(page)) return;
      await this.validate(page, placed);
    }
  }

  private isOutOfTime({ url }: Reply): boolean {
    const { isSpent } = this.site.budget;
    if (isSpent) this.notes.skip(url, 'The rest of the page takes too long to check.');
    return isSpent;
  }

  /** Returns the URL of the document's schema. */
  private async validate({ url, headers }: Reply, placed: Placed): Promise<string | undefined> {
    const [own, place] = [memberOf(placed.document, '$schema'), placeOf(url, placed)];
    const isTop = placed.path.length === 0;
    const href = own ?? (isTop ? headerLinks(headers.get('link')).get('describedby')?.[0].href : undefined);
    if (href === undefined) return void (isTop && this.notes.skip(url, 'The document names no schema.'));
    const schemaUrl = typeof href === 'string' ? this.site.locate(href, url) : undefined;
    if (!schemaUrl) return void this.notes.find('invalid-document', place, 'Its $schema is not a URL.');
    const validate = await this.schemas.at(schemaUrl, own === undefined);
    if (validate) checkAgainstSchema(this.schemas, validate, schemaUrl, placed.document, place, this.notes);
    return schemaUrl;
  }

  private async inspectLink([rel, link]: Relation, from: string, kind: string): Promise<void> {
    const target = link.describedby && this.site.locate(link.describedby, from);
    if (target) await this.schemas.at(target);
    if (link.body !== undefined) await this.schemas.inLink(link.body, from, `The body of "${rel}"`);
    const query = link.query && (await this.schemas.inLink(link.query, from, `The query of "${rel}"`));

    let url: string | undefined;
    try {
      const href = bareHref(link);
      if (href === undefined || (link.templated && query && !this.schemas.apply(query, {}))) {
        const getsValues = this.actionPages && methodOf(link) !== 'GET';
        return getsValues ? undefined : this.notes.skip(link.href, NEEDS_VARIABLES);
      }
      url = this.site.locate(href, from)?.split('#')[0];
    } catch {
      // A malformed template is reported below, like any href that is no URL.
    }
    if (!url) return this.notes.find('dead-link', link.href, `The link "${rel}" in ${from} is malformed.`, rel);
    if (new URL(url).origin !== new URL(from).origin) return this.notes.skip(url, 'The link leads to another origin.');

    if (methodOf(link) === 'GET') this.pages.add(kind, { url, rel, from, isBare: Boolean(link.templated) });
    else this.actions.add(kind, url, { rel, link, from });
  }
}

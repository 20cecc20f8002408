import { methodOf } from '../../client/internal.js';
import { isSuccess, settled } from '../check/answers.js';
import { linksIn } from '../check/links.js';
import type { Notes } from '../check/report.js';
import type { Reply } from '../http.js';
import type { Site } from '../site.js';
import { OutOfTime } from '../time-limit.js';
import { OfferReader, selfOf, type Offer } from './offers.js';
import { isCallerUrl } from './stages.js';

/** How far below what an action made or changed to look for further actions. */
const DEPTH = 2;
/** The key of the last action's answer, where it has no URL from which to fetch it again. */
const LAST_ANSWER = '';
/** In one page. All offers are ranked anew before each action. */
const MAX_OFFERS = 5000;

/** What each page offered when it was last read, and which pages have been read since the last write. */
export class Copies {
  /** Whether a page that could be read now answers 401. */
  isLockedOut = false;
  private readonly reader: OfferReader;
  private readonly byPage = new Map<string, Offer[]>();
  private readonly fresh = new Map<string, Reply | undefined>();
  private readonly callers = new Set<string>();

  constructor(
    private readonly site: Site,
    private readonly notes: Notes,
    private readonly validate: (page: Reply) => Promise<void>,
    private allowance: number,
  ) {
    this.reader = new OfferReader(site);
  }

  get offers(): Offer[] {
    return [...this.byPage.values()].flat();
  }

  get isSpent(): boolean {
    return this.allowance <= 0;
  }

  readonly isCaller = (url: string): boolean =>
    URL.canParse(url) && (this.callers.has(url) || isCallerUrl(url, this.site));

  isFresh({ page }: Offer): boolean {
    return [...this.fresh.values()].includes(page);
  }

  add(page: Reply, key = page.url): void {
    this.byPage.set(key, this.offersIn(page));
    const self = selfOf(page.json, page.url, this.site);
    if (self && this.isCaller(page.url)) this.callers.add(self);
  }

  private offersIn(page: Reply): Offer[] {
    try {
      const offers = this.site.budget.step(() => this.reader.offersIn(page));
      if (offers.length > MAX_OFFERS)
        this.notes.skip(page.url, `Actions past a page's first ${MAX_OFFERS} are not taken.`);
      return offers.slice(0, MAX_OFFERS);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.notes.skip(page.url, `Finding the page's actions ${error.message}.`);
      return [];
    }
  }

  /** Fetches a page, unless nothing has been written since it was last fetched. */
  async read(url: string): Promise<Reply | undefined> {
    if (this.fresh.has(url)) return this.fresh.get(url);
    const answer = this.allowance-- > 0 ? await settled(this.site.ask(url)) : undefined;
    const page = answer && isSuccess(answer) && answer.json !== undefined ? answer : undefined;
    if (answer && 'status' in answer && answer.status === 401 && this.byPage.has(url)) this.isLockedOut = true;
    this.fresh.set(url, page);
    if (page?.url !== url) this.byPage.delete(url);
    if (!page) return undefined;
    await this.validate(page);
    this.add(page);
    return page;
  }

  /** To be called after each write. */
  expire(): void {
    this.fresh.clear();
    this.byPage.delete(LAST_ANSWER);
  }

  /** Reads what an action may have made or changed. */
  async follow({ page, self }: Offer, answer: Reply): Promise<void> {
    const location = answer.headers.get('location');
    const result = selfOf(answer.json, answer.url, this.site) ?? (location && this.site.locate(location, answer.url));
    if (!result) {
      // It cannot be fetched again, so what it offers holds until the next write.
      this.add(answer, LAST_ANSWER);
      this.fresh.set(LAST_ANSWER, answer);
    }
    for (const url of new Set([result, self])) if (url) await this.explore(url, DEPTH);
    await this.read(page.url);
  }

  /** An offer from the answer to the last action, which is gone after the next. */
  isFleeting(offer: Offer): boolean {
    return this.fresh.get(LAST_ANSWER) === offer.page;
  }

  private async explore(url: string, depth: number): Promise<void> {
    const page = await this.read(url);
    if (!page || depth === 0) return;
    const known = new Set([...this.byPage.keys()].filter(Boolean).map((each) => this.reader.routeOf(each)));
    for (const [, link] of linksIn(page.json).relations) {
      if (this.isSpent) return;
      const next = methodOf(link) === 'GET' && !link.templated && this.site.locate(link.href, page.url);
      if (!next) continue;
      const route = this.reader.routeOf(next);
      if (next.startsWith(`${url}/`) || !known.has(route)) await this.explore(next, depth - 1);
      known.add(route);
    }
  }
}

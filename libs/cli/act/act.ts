import type { Crawler } from '../check/crawler.js';
import type { Notes } from '../check/report.js';
import type { Reply } from '../http.js';
import type { Site } from '../site.js';
import { Actor } from './actor.js';
import { Copies } from './copies.js';
import { RequestMaker } from './requests.js';
import { Taker } from './taker.js';

/** Each action needs a fresh copy and its choices, and is followed by a look at what it changed. */
const READS_PER_WRITE = 10;

/** Takes each kind of action that the crawled pages offer, with at most `limit` writes. */
export async function act(site: Site, notes: Notes, crawler: Crawler, pages: Reply[], limit: number): Promise<void> {
  const validate = (page: Reply): Promise<void> => crawler.validatePage(page);
  const copies = new Copies(site, notes, validate, limit * READS_PER_WRITE);
  for (const page of pages) copies.add(page);
  const requests = new RequestMaker(site, crawler.schemas, copies);
  notes.taken = [];
  const taker = new Taker(site, notes, copies, requests, validate, limit);
  await new Actor(copies, taker, notes, limit * READS_PER_WRITE).run();
}

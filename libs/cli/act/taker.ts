import { methodOf } from '../../client/internal.js';
import { settled } from '../check/answers.js';
import type { Notes } from '../check/report.js';
import type { Reply } from '../http.js';
import type { Site } from '../site.js';
import { OutOfTime } from '../time-limit.js';
import type { Copies } from './copies.js';
import type { Offer } from './offers.js';
import { APPROACHES, type RequestMaker } from './requests.js';
import { describeAnswer, excuseFor, isRefused } from './verdicts.js';

/** A success has its answer, and a finding has none. What could not be checked has a reason. */
type Outcome = { answer?: Reply } | { reason: string };

/** Other values may well get another answer. */
const ABOUT_VALUES = [400, 409, 422];

/** Takes one action on one copy, and notes what comes of it. */
export class Taker {
  constructor(
    private readonly site: Site,
    private readonly notes: Notes,
    private readonly copies: Copies,
    private readonly requests: RequestMaker,
    private readonly validate: (page: Reply) => Promise<void>,
    private allowance: number,
  ) {}

  get isSpent(): boolean {
    return this.allowance <= 0;
  }

  /** `loggedOutBy` is an earlier action that may have ended the caller's session. */
  async take(offer: Offer, loggedOutBy?: Offer): Promise<Outcome> {
    const subject = `The action "${offer.rel}"`;
    const sent = new Set<string>();
    let reason: string | undefined;
    let isExcused = false;
    let refusal: Reply | undefined;

    for (const approach of APPROACHES) {
      if (this.isSpent) return { reason: reason ?? `${subject} was not taken: it is beyond the limit.` };
      const made = await this.requests.make(offer, approach).catch((error: Error) => error);
      if (made instanceof OutOfTime) {
        // Other values would take as long. It counts as a write, or a page of such actions would take hours.
        this.allowance--;
        reason ??= `${subject} was not taken: making its request ${made.message}.`;
        break;
      }
      if (made instanceof Error) reason ??= `${subject} was not taken: ${made.message.replace(/\.$/, '')}.`;
      if (made instanceof Error || sent.has(made.values)) continue;
      sent.add(made.values);

      this.allowance--;
      const { url, ...write } = made.request;
      const answer = await settled(this.site.ask(url, { ...write, method: methodOf(offer.link) }));
      this.copies.expire();
      if ('failure' in answer) return { reason: `${subject} ${answer.failure.message}.` };
      if (answer.ok || answer.status === 303) return this.succeed(offer, url, answer);

      // An example cannot be varied, so a conflict that only examples meet may be a duplicate.
      const mayRepeat = answer.status === 409 && approach.examples && made.guesses.length > 0 && !refusal;
      const excuse = mayRepeat
        ? 'An example from the schema may be in use already.'
        : excuseFor(answer, offer, made.guesses, this.site.hasCredentials ? loggedOutBy : undefined);
      if (isRefused(answer) && !excuse) refusal = answer;
      else if (excuse || !isExcused)
        reason = `${subject} answers ${describeAnswer(answer)}${excuse ? ` ${excuse}` : ''}`;
      isExcused ||= excuse !== undefined;
      if (!ABOUT_VALUES.includes(answer.status) && !(excuse && answer.status === 404)) break;
    }
    if (!refusal) return { reason: reason! };

    const message = `${offer.page.url} offers "${offer.rel}", but ${methodOf(offer.link)} answers ${describeAnswer(refusal)}`;
    this.notes.find('refused-action', refusal.url, message, `${offer.action} ${refusal.status}`);
    return {};
  }

  private async succeed({ rel, link }: Offer, url: string, answer: Reply): Promise<Outcome> {
    this.notes.taken?.push({ rel, method: methodOf(link), url, status: answer.status });
    if (answer.malformed) {
      this.notes.find('invalid-document', url, `The answer to "${rel}" is not JSON: ${answer.malformed}.`);
    } else if (answer.json !== undefined) await this.validate(answer);
    return { answer };
  }
}
